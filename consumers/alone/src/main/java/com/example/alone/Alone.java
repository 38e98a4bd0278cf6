package com.example.alone;

import dev.decorators.security.Caller;
import dev.decorators.security.CallerSource;
import dev.decorators.security.ForbiddenException;
import java.util.Set;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Says what it sees. The file said.txt has what that must be, in every mode. */
@SpringBootApplication
public class Alone {
    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext context = SpringApplication.run(Alone.class, arguments)) {
            Desk desk = context.getBean(Desk.class);
            desk.login("ada", "hunter2");
            say("booked at attempt " + desk.book("attic"));
            say(desk.rate("EUR"));
            say(desk.laterRate("EUR").join());
            say("specials " + desk.specials());
            try {
                desk.shut();
            } catch (ForbiddenException refusal) {
                say("forbidden");
            }
            say("done");
        }
    }

    static void say(String text) {
        System.out.println("said: " + text);
    }

    @Bean
    CallerSource callers() {
        return () -> new Caller("ada", Set.of("CLERK"));
    }
}
