package com.example.released;

import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.logging.Logged;
import dev.decorators.logging.Masked;
import dev.decorators.metrics.Timed;
import dev.decorators.security.Authenticated;
import dev.decorators.transaction.Transacted;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

@Service
public class Bank {
    private final AtomicInteger attempts = new AtomicInteger();
    private final AtomicInteger runs = new AtomicInteger();
    private final JdbcTemplate database;

    Bank(JdbcTemplate database) {
        this.database = database;
        database.execute("create table payment (attempt int)");
    }

    /** Succeeds at the fourth attempt, which the built-in's default of three would not reach. */
    @Authenticated(roles = "TELLER")
    @Logged
    @Timed
    @Locked(key = "#account")
    @Retried(attempts = 4)
    @Transacted
    public int pay(String account, @Masked String card) throws IOException {
        database.update("insert into payment values (?)", attempts.incrementAndGet());
        if (attempts.get() < 4) {
            throw new IOException("busy");
        }
        return attempts.get();
    }

    @Authenticated(roles = "MANAGER")
    public void liquidate() {}

    @Recovered
    public String rows() {
        return database.queryForList("select attempt from payment", Integer.class)
                .toString();
    }

    @Memoized
    public int fib(int n) {
        runs.incrementAndGet();
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }

    public int takeRuns() {
        return runs.getAndSet(0);
    }
}
