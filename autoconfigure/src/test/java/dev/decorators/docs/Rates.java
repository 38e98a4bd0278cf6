package dev.decorators.docs;

import dev.decorators.logging.Logged;
import org.springframework.stereotype.Service;

// example: class
@Service
@Logged
public class Rates {
    public int buy() {
        return 101;
    }

    @Logged(result = false)
    public int sell() {
        return 99;
    }
}
// end
