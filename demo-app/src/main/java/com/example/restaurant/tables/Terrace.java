package com.example.restaurant.tables;

import dev.decorators.cache.Memoized;
import dev.decorators.metrics.Timed;
import org.springframework.stereotype.Service;

@Service
public class Terrace {

    /** The ways to fill a row of seats with tables for one and for two. The timer is inside, so it counts real runs. */
    @Memoized
    @Timed
    public long layouts(int seats) {
        return seats < 2 ? 1 : layouts(seats - 1) + layouts(seats - 2);
    }
}
