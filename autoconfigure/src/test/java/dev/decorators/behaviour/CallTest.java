package dev.decorators.behaviour;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.Call;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Decorators;
import dev.decorators.Invoker;
import dev.decorators.support.Heap;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Threads;
import dev.decorators.support.Trail;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.IntSupplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.aop.Advisor;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.aspectj.AspectJExpressionPointcutAdvisor;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.context.annotation.Scope;

/** What a decorator may do with {@code next}, and what the caller sees. */
class CallTest extends InEveryMode {

    interface Greeter {
        String greet(String name) throws IOException;
    }

    @Retention(RUNTIME)
    @DecoratedBy(Scripted.Impl.class)
    @interface Scripted {
        record Impl(Script script) implements Decorator<Scripted> {
            @Override
            public Invoker decorate(Scripted annotation, DecoratedMethod method, Invoker next) {
                return call -> script.run(call, next);
            }
        }
    }

    interface Script {
        Object run(Call call, Invoker next) throws Throwable;
    }

    static class Plain implements Greeter {
        static final IOException FAILURE = new IOException("no such guest");

        @Override
        @Scripted
        @Mark
        public String greet(String name) throws IOException {
            if (name.isEmpty()) {
                throw FAILURE;
            }
            return "Hello, " + name;
        }
    }

    /** Advice as Spring AOP runs it, with arguments bound. It is a plain advisor so that the weaver leaves it alone. */
    static class InnerAspect {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static Advisor inner(ObjectProvider<Trail> trail) {
            AspectJExpressionPointcutAdvisor advisor = new AspectJExpressionPointcutAdvisor();
            advisor.setExpression("execution(* greet(..))");
            advisor.setAdvice((MethodInterceptor) invocation -> {
                trail.getObject()
                        .add("spring "
                                + ExposeInvocationInterceptor.currentInvocation()
                                        .getArguments()[0]);
                return invocation.proceed();
            });
            return advisor;
        }
    }

    private ApplicationContextRunner scripted(Script script, Class<?>... more) {
        return app(Plain.class).withUserConfiguration(more).withBean(Script.class, () -> script);
    }

    @Test
    void nextMayBeSkipped() {
        scripted((call, next) -> "nobody home").run(context -> {
            assertThat(context.getBean(Greeter.class).greet("Ada")).isEqualTo("nobody home");
            assertThat(Trail.of(context).take()).isEmpty();
        });
    }

    @Test
    void nextRunsAllInnerAdviceEachTimeWithAnyArgumentsOnAnyThread() {
        Script thrice = (call, next) -> {
            FutureTask<Object> elsewhere = new FutureTask<>(() -> {
                try {
                    return next.invoke(call.withArguments("Cy")) + "|" + next.invoke(call);
                } catch (Throwable failure) {
                    throw new IllegalStateException(failure);
                }
            });
            String here = next.invoke(call) + "|" + next.invoke(call.withArguments("Bo"));
            new Thread(elsewhere).start();
            return here + "|" + elsewhere.get();
        };
        scripted(thrice, InnerAspect.class).run(context -> {
            assertThat(context.getBean(Greeter.class).greet("Ada"))
                    .isEqualTo("Hello, Ada|Hello, Bo|Hello, Cy|Hello, Ada");
            assertThat(Trail.of(context).take())
                    .isEqualTo(
                            mode == Mode.WEAVING
                                    ? List.of("spring Ada", "mark", "mark", "mark", "mark")
                                    : List.of(
                                            "mark",
                                            "spring Ada",
                                            "mark",
                                            "spring Bo",
                                            "mark",
                                            "spring Cy",
                                            "mark",
                                            "spring Ada"));
        });
    }

    @Test
    void callIsImmutableAndChecksNewArguments() {
        scripted((call, next) -> {
                    assertThat(call.target()).isInstanceOf(Plain.class).isNotInstanceOf(SpringProxy.class);
                    assertThatThrownBy(() -> call.arguments().set(0, "x"))
                            .isInstanceOf(UnsupportedOperationException.class);
                    assertThatThrownBy(() -> call.withArguments(1))
                            .hasMessageContaining("Plain.greet must be of type String");
                    assertThatThrownBy(call::withArguments).hasMessageContaining("takes 1 argument");
                    assertThat(call.withArguments("Bo").arguments()).containsExactly("Bo");
                    return next.invoke(call);
                })
                .run(context ->
                        assertThat(context.getBean(Greeter.class).greet("Ada")).isEqualTo("Hello, Ada"));
    }

    @Test
    void callerGetsTheVeryExceptionAndTheBeanKeepsItsType() {
        scripted((call, next) -> next.invoke(call)).run(context -> {
            Greeter greeter = context.getBean(Greeter.class);
            assertThatThrownBy(() -> greeter.greet("")).isSameAs(Plain.FAILURE);
            assertThat(greeter instanceof Plain).isEqualTo(mode != Mode.INTERFACE_PROXY);
            assertThat(AopUtils.isAopProxy(greeter)).isEqualTo(mode != Mode.WEAVING && mode != Mode.SUBCLASS);
            assertThat(AopUtils.isAopProxy(Trail.of(context))).isFalse();
        });
    }

    @Scope("prototype")
    static class Many implements Runnable {
        @Override
        @Mark
        public void run() {}
    }

    @Test
    void decoratesOncePerMethodBeforeStartEnds() {
        app(Many.class).run(context -> {
            assertThat(Trail.of(context).decorated()).containsExactly("Many.run");
            Threads.together(4, index -> context.getBean(Runnable.class).run());
            assertThat(Trail.of(context).take()).hasSize(4);
            assertThat(Trail.of(context).decorated()).hasSize(1);
        });
    }

    @Test
    @Tag("slow")
    void hundredThousandPrototypesLeaveTheHeapFlat() {
        app(Many.class).run(context -> {
            String name = context.getBeanNamesForType(Runnable.class)[0];
            Trail trail = Trail.of(context);
            Heap.assertFlat(100_000, index -> {
                ((Runnable) context.getBean(name)).run();
                assertThat(trail.take()).hasSize(1);
            });
        });
    }

    @Retention(RUNTIME)
    @DecoratedBy(Clumsy.Impl.class)
    @interface Clumsy {
        class Impl implements Decorator<Clumsy> {
            @Override
            public Invoker decorate(Clumsy annotation, DecoratedMethod method, Invoker next) {
                return method.outcome().observe(next, call -> (value, failure) -> {
                    throw new AssertionError("clumsy");
                });
            }
        }
    }

    static class Observed implements IntSupplier {
        @Override
        @Clumsy
        public int getAsInt() {
            return 7;
        }
    }

    @Test
    void observerFaultIsReportedOnceAndTheCallGoesOn() {
        app(Observed.class).run(context -> {
            IntSupplier bean = context.getBean(IntSupplier.class);
            assertThat(bean.getAsInt() + bean.getAsInt()).isEqualTo(14);
            assertThat(logs.warnings()).singleElement().asString().contains("failed while observing");
        });
    }

    @Test
    void switchesRemoveDecoratorsAltogether() {
        app(Many.class).withPropertyValues("decorators.enabled=false").run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(context.getBean(Runnable.class)).isExactlyInstanceOf(Many.class);
            assertThat(Trail.of(context).take()).isEmpty();
            assertThat(Trail.of(context).decorated()).isEmpty();
        });
    }

    @Test
    void twoApplicationsKeepTheirOwnBeansAndSwitches() {
        app(Many.class)
                .run(one -> app(Many.class)
                        .withPropertyValues("decorators.mark.paused=true")
                        .run(other -> {
                            one.getBean(Runnable.class).run();
                            other.getBean(Runnable.class).run();
                            new Many().run();
                            assertThat(Trail.of(one).take()).containsExactly("mark");
                            assertThat(Trail.of(other).take()).isEmpty();
                        }));
    }

    @Test
    void wrapsPlainObjectOnceOnly() {
        app(Many.class).run(context -> {
            Decorators decorators = context.getBean(Decorators.class);
            decorators.wrap(decorators.wrap(new Many())).run();
            decorators.wrap(context.getBean(Runnable.class)).run();
            assertThat(Trail.of(context).take()).containsExactly("mark", "mark");
        });
    }

    static class WrappedBean {
        @Bean
        Runnable wrapped(Decorators decorators) {
            return decorators.wrap(new Many());
        }
    }

    @Test
    void beanThatWasWrappedByHandIsNotDecoratedTwice() {
        app(WrappedBean.class).run(context -> {
            context.getBean(Runnable.class).run();
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }
}
