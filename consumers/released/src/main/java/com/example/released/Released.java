package com.example.released;

import dev.decorators.Decorators;
import dev.decorators.cache.Memos;
import dev.decorators.security.Caller;
import dev.decorators.security.CallerSource;
import dev.decorators.security.ForbiddenException;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Says what it sees. The files proxy.txt and weaving.txt have what that must be. */
@SpringBootApplication
public class Released {
    public static void main(String[] arguments) throws IOException {
        try (ConfigurableApplicationContext context = SpringApplication.run(Released.class, arguments)) {
            Bank bank = context.getBean(Bank.class);
            bank.pay("ada", "4242");
            say("rows " + bank.rows());
            say("timed "
                    + context.getBean(MeterRegistry.class)
                            .get("method.timed")
                            .tag("method", "pay")
                            .timer()
                            .count());
            try {
                bank.liquidate();
            } catch (ForbiddenException refusal) {
                say("forbidden");
            }

            say("fib " + bank.fib(10) + " in " + bank.takeRuns() + " runs");
            say("fib " + bank.fib(10) + " in " + bank.takeRuns() + " runs");
            context.getBean(Memos.class).evict(bank, "fib", 10);
            say("fib " + bank.fib(10) + " in " + bank.takeRuns() + " runs");

            IntUnaryOperator byHand =
                    context.getBean(Decorators.class).with(Observed.class).wrap(IntUnaryOperator.class, n -> -n);
            say("by hand " + byHand.applyAsInt(1));
            say("done");
        }
    }

    static void say(String text) {
        System.out.println("said: " + text);
    }

    @Bean
    CallerSource callers() {
        return () -> new Caller("ada", Set.of("TELLER"));
    }

    @Bean
    MeterRegistry meters() {
        return new SimpleMeterRegistry();
    }
}
