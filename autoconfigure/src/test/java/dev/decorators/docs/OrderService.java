package dev.decorators.docs;

import dev.decorators.logging.Logged;
import dev.decorators.logging.Masked;
import dev.decorators.metrics.Timed;
import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import org.springframework.stereotype.Service;

// example: readme
@Service
public class OrderService {
    @Authenticated(roles = "WAITER")
    @Logged
    @Timed
    @Transacted
    public String place(String dish, @Masked String card) {
        return dish + " is on its way";
    }
}
// end
