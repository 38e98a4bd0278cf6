package dev.decorators.subclass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.cache.Memoized;
import dev.decorators.cache.Memos;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.Logs;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import dev.decorators.transaction.Transacted;
import jakarta.annotation.PostConstruct;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.function.Function;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.aop.AopInvocationException;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

class SubclassTest {

    @RegisterExtension
    final Logs logs = new Logs();

    static ApplicationContextRunner app(Class<?>... beans) {
        return Mode.SUBCLASS.app(beans).withPropertyValues("decorators.misuse=fail");
    }

    static class Fibonacci {
        int runs;

        @Memoized
        long fib(int n) {
            runs++;
            return n < 2 ? n : fib(n - 1) + fib(n - 2);
        }

        final int runs() {
            return runs;
        }
    }

    @Test
    void memoizedRecursionIsLinearAndTheBeanIsReal() {
        app(Fibonacci.class).run(context -> {
            Fibonacci bean = context.getBean(Fibonacci.class);
            assertThat(bean.fib(20)).isEqualTo(6765);
            assertThat(bean.runs).isEqualTo(21).isEqualTo(bean.runs());
            assertThat(AopUtils.isAopProxy(bean)).isFalse();
            context.getBean(Memos.class).evict(bean, "fib", 20);
            bean.fib(20);
            assertThat(bean.runs).isEqualTo(22);
        });
    }

    interface Promise {
        @Mark("interface")
        void promised();

        @Mark("default")
        default void offered() {}
    }

    static class Parent {
        @Mark("parent")
        protected void inherited() {}
    }

    static class Everywhere extends Parent implements Promise {
        @PostConstruct
        void prepare() {
            promised();
            offered();
            inherited();
            ruled();
        }

        @Override
        public void promised() {}

        @Override
        protected void inherited() {
            super.inherited();
        }

        void ruled() {}
    }

    @Test
    void selfCallsFromPostConstructReachDecoratorsFromEverySourceOnce() {
        app(Everywhere.class)
                .withPropertyValues(
                        "decorators.rules[0].pointcut=execution(* ruled())",
                        "decorators.rules[0].decorator=" + Mark.class.getName())
                .run(context ->
                        assertThat(Trail.of(context).take()).containsExactly("interface", "default", "parent", "mark"));
    }

    static class Eager {
        Eager() {
            work();
        }

        @Mark
        void work() {}
    }

    @Test
    void callFromTheConstructorIsUndecoratedAndReported() {
        Mode.SUBCLASS
                .app(Eager.class)
                .run(context -> assertThat(Trail.of(context).take()).isEmpty());
        assertThat(WithApp.failureOf(app(Eager.class))).contains("constructor of Eager", "@Mark");
    }

    static class Ledger {
        @Autowired
        JdbcTemplate jdbc;

        @Transacted
        public void fail() {
            jdbc.update("insert into note values ('lost')");
            audit();
            throw new IllegalStateException();
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        void audit() {
            jdbc.update("insert into note values ('audit')");
        }

        @Door
        @Mark
        @Transactional
        public boolean inTransaction(int depth) {
            return depth > 0 ? inTransaction(depth - 1) : TransactionSynchronizationManager.isActualTransactionActive();
        }

        public boolean viaThis() {
            return inTransaction(0);
        }
    }

    @Test
    void selfCallGetsItsOwnTransaction() {
        app(Database.class, Ledger.class).run(context -> {
            assertThatThrownBy(context.getBean(Ledger.class)::fail).isInstanceOf(IllegalStateException.class);
            assertThat(Database.notes(context)).containsExactly("audit");
        });
    }

    @Test
    void behindSpringsProxyEachCallMeetsOursOnceAndSelfCallsNoneOfSprings() {
        app(Database.class, Ledger.class).run(context -> {
            assertThat(context.getBean(Ledger.class).inTransaction(1)).isTrue();
            assertThat(Trail.of(context).take()).containsExactly("door", "mark", "door", "mark");
            assertThat(context.getBean(Ledger.class).viaThis()).isFalse();
            assertThat(Trail.of(context).take()).containsExactly("door", "mark");
        });
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Audited {}

    @Audited
    static class Watched {
        @Door
        @Mark
        @Audited
        public void work() {}
    }

    @Aspect
    @Order(0)
    static class Early {
        @Autowired
        Trail trail;

        @Before(
                "within(dev.decorators.subclass.SubclassTest.Watched) && @target(dev.decorators.subclass.SubclassTest.Audited)")
        public void before(JoinPoint call) throws NoSuchMethodException {
            trail.add("early " + call.getTarget().getClass().getMethod("work").isAnnotationPresent(Audited.class));
        }
    }

    @Aspect
    static class Late {
        @Autowired
        Trail trail;

        @Before("@annotation(audited)")
        public void before(Audited audited) {
            trail.add("late");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"CLASS_PROXY", "SUBCLASS"})
    void aspectsAreMetInTheSameOrderAsInProxyModeAndSeeTheSameAnnotations(Mode mode) {
        mode.app(Watched.class, Early.class, Late.class).run(context -> {
            context.getBean(Watched.class).work();
            assertThat(Trail.of(context).take()).containsExactly("door", "early true", "mark", "late");
        });
    }

    @Aspect
    static class ByName {
        @Autowired
        Trail trail;

        @Before("within(dev.decorators.subclass..*Watched)")
        public void before() {
            trail.add("by name");
        }
    }

    @Test
    void aspectThatOnlyKnowsTheUsersClassByNameStillGetsItsProxy() {
        app(Watched.class, ByName.class).run(context -> {
            context.getBean(Watched.class).work();
            assertThat(Trail.of(context).take()).containsExactly("door", "mark", "by name");
        });
    }

    static class Base {
        public String apply(String text) {
            return text;
        }
    }

    @Door("shut")
    static class Bridged extends Base implements Function<String, String> {}

    @Test
    @SuppressWarnings("unchecked")
    void bridgeToAnInheritedMethodDoesNotPassTheGuard() {
        app(Bridged.class)
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(Function.class).apply("x"))
                        .hasMessage("shut"));
    }

    /** Makes the call anew from its arguments, or with none, returns null. */
    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(Again.Impl.class)
    @interface Again {
        class Impl implements Decorator<Again> {
            @Override
            public Invoker decorate(Again annotation, DecoratedMethod method, Invoker next) {
                return call -> call.arguments().isEmpty()
                        ? null
                        : next.invoke(call.withArguments(call.arguments().toArray()));
            }
        }
    }

    static class Kinds {
        @Again
        String all(boolean z, byte b, char c, short s, int i, long l, float f, double d, int[] array, String... rest) {
            return z + " " + b + c + s + i + l + " " + f + " " + d + array.length + List.of(rest);
        }

        @Again
        double half(long number) {
            return number / 2.0;
        }

        @Again
        int none() {
            return 1;
        }
    }

    @Test
    void carriesEveryKindOfArgumentAndResult() {
        app(Kinds.class).run(context -> {
            Kinds kinds = context.getBean(Kinds.class);
            assertThat(kinds.all(true, (byte) 1, 'c', (short) 2, 3, 4, 5, 6, new int[7], "a", "b"))
                    .isEqualTo("true 1c234 5.0 6.07[a, b]");
            assertThat(kinds.half(5)).isEqualTo(2.5);
            assertThatThrownBy(kinds::none)
                    .isInstanceOf(AopInvocationException.class)
                    .hasMessageContaining("Kinds.none");
        });
    }

    @Validated
    static class Checked {
        @Mark
        public @Valid List<String> take(@Min(1) int amount) {
            return List.of();
        }
    }

    @Test
    void validationStillNamesTheParameter() {
        app(MethodValidationPostProcessor.class, Checked.class).run(context -> {
            assertThatThrownBy(() -> context.getBean(Checked.class).take(0)).hasMessageStartingWith("take.amount:");
            assertThat(context.getBean(Checked.class).take(1)).isEmpty();
            assertThat(Trail.of(context).take()).containsExactly("mark", "mark");
        });
    }

    static class Made {
        public void outer() {
            inner();
        }

        @Mark
        public void inner() {}
    }

    static class Maker {
        @Bean
        Made made() {
            return new Made();
        }
    }

    @Test
    void productOfBeanMethodStaysOnProxyAndItsSelfCallHasAFittingCure() {
        Mode.SUBCLASS.app(Maker.class).run(context -> {
            context.getBean(Made.class).inner();
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
        assertThat(WithApp.failureOf(app(Maker.class)))
                .contains("Let Spring construct")
                .doesNotContain("mode=subclass");
    }

    @Test
    void proxyModeOffersThisModeFirstWhereItIsACure() {
        assertThat(WithApp.failureOf(app(Made.class).withPropertyValues("decorators.mode=proxy")))
                .contains("Set decorators.mode=subclass");
    }

    static class Fixed implements Runnable {
        @Mark("final")
        @Override
        public final void run() {
            open();
        }

        @Mark("open")
        void open() {}
    }

    @Test
    void finalMethodBehindAnInterfaceProxyIsStillCovered() {
        app(Fixed.class)
                .withPropertyValues("spring.aop.proxy-target-class=false")
                .run(context -> {
                    context.getBean(Runnable.class).run();
                    assertThat(Trail.of(context).take()).containsExactly("final", "open");
                });
    }
}
