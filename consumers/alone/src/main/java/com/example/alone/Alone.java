package com.example.alone;

import dev.decorators.logging.Logged;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Alone {
    public static void main(String[] arguments) {
        SpringApplication.run(Alone.class, arguments).getBean(Alone.class).login("ada", "hunter2");
    }

    @Logged
    public boolean login(String user, String password) {
        return !password.isEmpty();
    }
}
