package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.Advice;
import dev.decorators.SelfCall;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.util.ClassUtils;

/** When a call on {@code this} may pass a lock by. */
class SkippedLockTest {

    interface Bank {
        void unlocked();

        @Locked
        void whole();

        @Locked(timeout = "1s")
        void impatient();

        @Locked("vault")
        void named();

        @Locked(distributed = true)
        void distributed();

        @Locked(key = "#p0")
        void keyed();

        @Locked
        @Locked("vault")
        void both();
    }

    record From(Method caller, List<Annotation> decorators, List<Advice> advice) implements SelfCall {}

    @ParameterizedTest
    @CsvSource({
        "whole, whole, true", "whole, impatient, true", "named, named, true", "both, named, true",
        "distributed, distributed, true", "unlocked, whole, false", "whole, named, false", "whole, distributed, false",
        "distributed, whole, false", "keyed, keyed, false", "whole, keyed, false", "keyed, whole, false"
    })
    void onlyTheSameLockMakesUp(String caller, String callee, boolean expected) {
        Method from = ClassUtils.getMethod(Bank.class, caller);
        SelfCall call = new From(from, List.of(from.getAnnotationsByType(Locked.class)), List.of());
        Locked skipped = ClassUtils.getMethod(Bank.class, callee).getAnnotation(Locked.class);

        assertThat(new LockedDecorator(new DefaultListableBeanFactory(), new StandardEnvironment())
                        .isMadeUpFor(skipped, null, call))
                .isEqualTo(expected);
    }
}
