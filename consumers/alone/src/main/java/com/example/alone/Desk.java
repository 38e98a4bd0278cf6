package com.example.alone;

import dev.decorators.concurrency.Locked;
import dev.decorators.console.Colorize;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Quietly;
import dev.decorators.logging.Traced;
import dev.decorators.metrics.Profiled;
import dev.decorators.metrics.Timed;
import dev.decorators.observation.Observed;
import dev.decorators.resilience.Recovered;
import dev.decorators.resilience.Retried;
import dev.decorators.resilience.TimeLimited;
import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.springframework.stereotype.Service;

/** Has every built-in but {@code @Memoized}, which needs Caffeine. */
@Service
@Timed
@Observed
public class Desk {
    private int attempts;

    @Logged
    @Profiled
    public boolean login(String user, String password) {
        return !password.isEmpty();
    }

    @Authenticated(roles = "CLERK")
    @Traced
    @Locked(key = "#room")
    @Retried(delay = "1ms")
    @Transacted
    public int book(String room) {
        if (++attempts < 2) {
            throw new IllegalStateException("busy");
        }
        return attempts;
    }

    @Colorize
    @Recovered("lastRate")
    @TimeLimited("20ms")
    public String rate(String currency) {
        try {
            new Semaphore(0).acquire();
            return "fresh";
        } catch (InterruptedException interrupt) {
            throw new IllegalStateException(interrupt);
        }
    }

    @Recovered("laterLastRate")
    @Retried(delay = "1ms")
    @TimeLimited("20ms")
    public CompletableFuture<String> laterRate(String currency) {
        return new CompletableFuture<>();
    }

    @Quietly
    public List<String> specials() {
        throw new IllegalStateException("no board");
    }

    @Authenticated(roles = "MANAGER")
    public void shut() {}

    private String lastRate(String currency, Exception failure) {
        return "last " + currency + " after " + failure.getClass().getSimpleName();
    }

    private CompletableFuture<String> laterLastRate(String currency, Exception failure) {
        return CompletableFuture.completedFuture("later, " + lastRate(currency, failure));
    }
}
