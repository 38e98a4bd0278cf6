package com.example.woven;

import dev.decorators.logging.Traced;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Fibonacci {
    public static void main(String[] arguments) {
        SpringApplication.run(Fibonacci.class, arguments)
                .getBean(Fibonacci.class)
                .fib(2);
    }

    @Traced
    public int fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }
}
