package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.Mode;
import org.junit.jupiter.api.Test;

class ModesPageTest {

    @Test
    void recursionThatWouldTakeYearsEnds() {
        Mode.SUBCLASS.app(Fibonacci.class).run(context -> {
            Fibonacci bean = context.getBean(Fibonacci.class);
            assertThat(bean.getClass().getSimpleName()).isEqualTo("Fibonacci$$Decorated$$0");
            assertThat(bean.fib(90)).isEqualTo(2_880_067_194_370_816_120L);
        });
    }
}
