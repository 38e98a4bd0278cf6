package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.assembly.Assembly;
import dev.decorators.cache.Memoized;
import dev.decorators.logging.Logged;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.config.ScheduledTaskHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** In every mode, a call is either decorated or reported, and never both. */
class ReportTest extends InEveryMode {

    private boolean decoratesSelfCalls() {
        return mode == Mode.SUBCLASS || mode == Mode.WEAVING;
    }

    private static List<String> problemsOf(ApplicationContext context) {
        return context.getBean(Assembly.class).problems().all().stream()
                .map(problem -> problem.description() + " " + problem.action())
                .toList();
    }

    static class Numbers {
        private int runs;

        @Memoized
        public long fib(int n) {
            runs++;
            return n < 2 ? n : fib(n - 1) + fib(n - 2);
        }

        public int runs() {
            return runs;
        }
    }

    @Test
    void memoizedRecursionIsLinearOrReportedWithSubclassModeAsFirstCure() {
        app(Numbers.class).run(context -> {
            Numbers numbers = context.getBean(Numbers.class);
            assertThat(numbers.fib(20)).isEqualTo(6765);
            if (decoratesSelfCalls()) {
                assertThat(numbers.runs()).isEqualTo(21);
                assertThat(problemsOf(context)).isEmpty();
            } else {
                assertThat(problemsOf(context))
                        .singleElement()
                        .asString()
                        .contains("Numbers.fib calls Numbers.fib on this", "@Memoized. Set decorators.mode=subclass,");
            }
        });
    }

    static class Safe {
        @Door
        public void open() {}
    }

    static class Locksmith extends Safe {
        public void pick() {
            super.open();
        }
    }

    @Test
    void guardRunsOnCallThroughSuperOrIsReported() {
        app(Locksmith.class).run(context -> {
            context.getBean(Locksmith.class).pick();
            if (mode == Mode.WEAVING) {
                assertThat(Trail.of(context).take()).containsExactly("door");
                assertThat(problemsOf(context)).isEmpty();
            } else {
                assertThat(Trail.of(context).take()).isEmpty();
                assertThat(problemsOf(context))
                        .singleElement()
                        .asString()
                        .startsWith("Locksmith.pick calls Locksmith.open on super, so that call skips @Door.")
                        .doesNotContain("subclass");
            }
        });
    }

    @RestController
    static class Greeter {
        private String greeting = "hello";

        @GetMapping("/")
        private String greet() {
            return greeting;
        }

        @Mark
        public void work() {}
    }

    @Test
    void privateHandlerSeesItsFieldsOrIsReported() {
        app(Greeter.class).run(context -> {
            assertThat(context.getBean(Greeter.class).greet()).isEqualTo(decoratesSelfCalls() ? "hello" : null);
            assertThat(problemsOf(context))
                    .hasSize(decoratesSelfCalls() ? 0 : 1)
                    .allMatch(problem -> problem.startsWith("Greeter.greet is private"));
        });
    }

    @EnableScheduling
    static class Sweeper {
        @Autowired
        Broom broom;

        @Scheduled(cron = "0 0 0 29 2 MON")
        @Transacted
        public void sweep() {
            broom.trail.add("in transaction: " + TransactionSynchronizationManager.isActualTransactionActive());
        }
    }

    static class Broom {
        @Autowired
        Sweeper sweeper;

        @Autowired
        Trail trail;
    }

    @Test
    void scheduledMethodInCircularReferenceHasItsTransaction() {
        app(Database.class, Sweeper.class, Broom.class)
                .withAllowCircularReferences(true)
                .run(context -> {
                    context.getBean(ScheduledTaskHolder.class)
                            .getScheduledTasks()
                            .forEach(task -> task.getTask().getRunnable().run());
                    assertThat(Trail.of(context).take()).containsExactly("in transaction: true");
                    assertThat(problemsOf(context)).isEmpty();
                });
    }

    static class Worker {
        Worker() {
            work();
        }

        public void twice() {
            work();
            work();
        }

        public void work() {}
    }

    static class Translator extends ResponseEntityExceptionHandler {
        public void own() {}
    }

    @Logged
    static class ReactiveTranslator
            extends org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler {}

    @Test
    void wideRuleAndInheritedFrameworkCodeRaiseNoAlarm() {
        appWithAnyWoven(Worker.class, Translator.class, ReactiveTranslator.class)
                .withPropertyValues(
                        "decorators.rules[0].pointcut=execution(* dev.decorators.behaviour..*(..))",
                        "decorators.rules[0].decorator=logged")
                .run(context -> {
                    context.getBean(Worker.class).twice();
                    assertThat(logs.of(Worker.class)).anyMatch(line -> line.startsWith("twice("));
                    assertThat(problemsOf(context)).isEmpty();
                });
    }
}
