package dev.decorators.docs;

import dev.decorators.cache.Memoized;
import org.springframework.stereotype.Service;

// example: fibonacci
@Service
public class Fibonacci {
    @Memoized
    public long fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }
}
// end
