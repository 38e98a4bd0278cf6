package dev.decorators.differential;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.cache.Memoized;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mode;
import java.util.AbstractList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A memoized bean that meets itself. Behind a proxy, a call on {@code this} is passed by, as with {@code @Cacheable}. */
class CacheRecursionTest extends InEveryMode {

    static class Fibonacci {
        private int runs;

        @Memoized
        public long of(int n) {
            runs++;
            return n < 2 ? n : of(n - 1) + of(n - 2);
        }

        public int runs() {
            return runs;
        }
    }

    /** Reading it as the list that it is would call its memoized method with itself, for ever. */
    static class Shelf extends AbstractList<Integer> {
        private int runs;

        @Memoized
        public int weigh(Object load) {
            return ++runs;
        }

        @Override
        public Integer get(int index) {
            return weigh(this);
        }

        @Override
        public int size() {
            return 1;
        }
    }

    private boolean reachesSelfCalls() {
        return mode != Mode.CLASS_PROXY && mode != Mode.INTERFACE_PROXY;
    }

    @Test
    void recursionIsLinearWhereSelfCallsAreReachedEvenInsideATransaction() {
        app(Database.class, Fibonacci.class).run(context -> {
            Fibonacci fibonacci = context.getBean(Fibonacci.class);
            new TransactionTemplate(context.getBean(PlatformTransactionManager.class))
                    .executeWithoutResult(status -> assertThat(fibonacci.of(20)).isEqualTo(6_765));
            assertThat(fibonacci.of(20)).isEqualTo(6_765);
            assertThat(fibonacci.runs()).isEqualTo(reachesSelfCalls() ? 21 : 21_891);
        });
    }

    @Test
    void beanAmongItsOwnArgumentsIsNotCalled() {
        app(Shelf.class)
                .withPropertyValues("spring.aop.proxy-target-class=true")
                .run(context -> {
                    Shelf shelf = context.getBean(Shelf.class);
                    int first = shelf.weigh(shelf);
                    assertThat(shelf.weigh(shelf)).isEqualTo(first);
                    assertThat(shelf.weigh(List.of(shelf))).isEqualTo(first + 1);
                    assertThat(shelf.get(0)).isEqualTo(reachesSelfCalls() ? first : first + 2);
                });
    }
}
