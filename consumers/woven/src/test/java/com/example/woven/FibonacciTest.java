package com.example.woven;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@SpringBootTest
@ExtendWith(OutputCaptureExtension.class)
class FibonacciTest {
    @Test
    void selfCallsAreTraced(@Autowired Fibonacci fibonacci, CapturedOutput output) {
        assertThat(fibonacci.fib(2)).isOne();

        assertThat(output).containsSubsequence(": #0 fib(n=2)", ":   #1 fib(n=1)", ":   #2 fib(n=0)", ": #0 fib -> 1");
    }
}
