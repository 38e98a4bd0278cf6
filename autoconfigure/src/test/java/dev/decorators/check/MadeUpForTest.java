package dev.decorators.check;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import dev.decorators.cache.Memoized;
import dev.decorators.concurrency.Locked;
import dev.decorators.logging.Logged;
import dev.decorators.security.Authenticated;
import dev.decorators.support.Database;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import jakarta.annotation.PostConstruct;
import java.lang.annotation.Retention;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Which self-calls are reported, now that each decorator says whether the caller's stack makes up for it. */
class MadeUpForTest extends WithReport {

    private static List<String> callsOf(ApplicationContextRunner app) {
        return problemsOf(app).stream()
                .map(problem -> problem.replace(" on this, so that call", "").replaceAll("\\b[A-Z]\\w+\\.(?=\\w)", ""))
                .toList();
    }

    static class Numbers {
        @Memoized
        public long fib(int n) {
            return n < 2 ? n : fib(n - 1) + fib(n - 2);
        }

        @Logged
        public long factorial(int n) {
            return n < 2 ? 1 : n * factorial(n - 1);
        }
    }

    @Test
    void sameAnnotationDoesNotMakeUpForCache() {
        assertThat(callsOf(app(Numbers.class))).containsExactly("fib calls fib skips @Memoized.");
        assertThat(callsOf(subclassing(app(Numbers.class)))).isEmpty();
    }

    static class Bank {
        @Locked(key = "#from")
        public void move(String from, String to) {
            credit(to);
        }

        @Locked(key = "#from")
        public void credit(String from) {}

        @Locked
        public void close() {
            total();
        }

        @Locked
        public void total() {}
    }

    @Test
    void sameLockMakesUpButLockWithKeyDoesNot() {
        assertThat(callsOf(app(Bank.class))).containsExactly("move calls credit skips @Locked.");
    }

    static class Ledger {
        @Transacted
        public void save() {
            find();
        }

        @Transactional
        public void saveAsSpringDoes() {
            find();
        }

        @Transacted(readOnly = true)
        public void find() {}

        @Transacted(readOnly = true)
        public void report() {
            save();
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public void audit() {}

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public void auditTwice() {
            audit();
        }
    }

    @Test
    void transactionThatWouldOnlyJoinIsMadeUpFor() {
        assertThat(callsOf(app(Database.class, Ledger.class)))
                .containsExactlyInAnyOrder(
                        "report calls save skips @Transacted.", "auditTwice calls audit skips @Transacted.");
    }

    static class Archive {
        public void file() {
            asSpringDoes();
        }

        @Transactional
        public void asSpringDoes() {
            store();
        }

        @Transacted
        public void store() {}

        @Transacted
        public void viaHelper() {
            helper();
        }

        @Deprecated
        @jakarta.annotation.Nullable
        private String helper() {
            store();
            return null;
        }
    }

    @Test
    void springsAdviceMakesUpForNothingWhereItIsSkippedToo() {
        assertThat(callsOf(app(Database.class, Archive.class))).containsExactly("file calls store skips @Transacted.");
    }

    static class Office {
        @Authenticated(roles = "ADMIN")
        public void manage() {
            look();
        }

        @Authenticated
        public void look() {}

        @Authenticated
        public void sneak() {
            manage();
        }
    }

    @Test
    void onlyLaxerGuardIsMadeUpFor() {
        assertThat(callsOf(app(Office.class))).containsExactly("sneak calls manage skips @Authenticated.");
    }

    @Retention(RUNTIME)
    @DecoratedBy(Budget.Impl.class)
    @interface Budget {
        String value();

        record Impl(Trail trail) implements Decorator<Budget> {
            @Override
            public Invoker decorate(Budget annotation, DecoratedMethod method, Invoker next) {
                return next;
            }

            @Override
            public boolean isMadeUpFor(Budget annotation, DecoratedMethod method, SelfCall call) {
                trail.add(call.caller().getName() + " "
                        + call.advice().stream().map(Advice::kind).toList()
                        + (call.isOnAnotherThread() ? " elsewhere" : ""));
                int allowed = Integer.parseInt(annotation.value());
                return call.decorators(Budget.class).stream()
                        .anyMatch(outer -> Integer.parseInt(outer.value()) <= allowed);
            }
        }
    }

    static class Buyer {
        @Budget("${little}")
        @Transactional
        public void thrifty() {
            buy();
        }

        @Budget("1")
        public void delegating() {
            CompletableFuture.runAsync(this::buy);
        }

        @Budget("99")
        public void lavish() {
            buy();
        }

        @Budget("unlimited")
        public void confusing() {
            buy();
        }

        @Budget("10")
        public void buy() {}
    }

    @Test
    void usersDecoratorDecidesFromCallersStackAndIsDoubtedIfItThrows() {
        ApplicationContextRunner app = app(Database.class, Buyer.class).withPropertyValues("little=5");
        assertThat(callsOf(app))
                .containsExactlyInAnyOrder("lavish calls buy skips @Budget.", "confusing calls buy skips @Budget.");
        app.run(context -> assertThat(Trail.of(context).take())
                .contains("thrifty [TRANSACTION]", "lavish []", "delegating [] elsewhere"));
    }

    @Retention(RUNTIME)
    @DecoratedBy(Nosy.Impl.class)
    @interface Nosy {
        record Impl(Trail trail) implements Decorator<Nosy> {
            @Override
            public Invoker decorate(Nosy annotation, DecoratedMethod method, Invoker next) {
                return next;
            }

            @Override
            public boolean isMadeUpFor(Nosy annotation, DecoratedMethod method, SelfCall call) {
                trail.add(call.caller().getName() + " " + call.originOf(0) + " " + call.originOf(1));
                return true;
            }
        }
    }

    static class Relay {
        @Nosy
        public void take(long id, String name) {}

        public void swapped(String name, double rate, long id) {
            take(id, name);
        }

        public void indirect(long id, String name) {
            Optional.of(1).ifPresent(unused -> helper(name, id));
        }

        private void helper(String name, long id) {
            take(id, name);
        }

        public void changed(long id, String name) {
            name = id > 0 ? name : "";
            take(id + 1, name);
        }

        public void looping(long id, String name) {
            for (long next = id; next < 9; next++) {
                take(next, name);
            }
        }
    }

    @Test
    void decoratorLearnsWhichParametersArePassedOnUnchanged() {
        app(Relay.class)
                .run(context -> assertThat(Trail.of(context).take())
                        .containsExactlyInAnyOrder("swapped 2 0", "indirect 0 1", "changed -1 -1", "looping -1 1"));
    }

    static class Seeder {
        @PostConstruct
        @Mark
        public void seed() {
            plant();
        }

        @Mark
        public void plant() {}
    }

    @Test
    void decoratorThatCannotRunOnCallerMakesUpForNothing() {
        assertThat(callsOf(app(Seeder.class))).contains("seed calls plant skips @Mark.");
    }

    static class Discount {
        public int apply(String code) {
            return apply(code, 1);
        }

        @Mark
        public int apply(String code, int times) {
            return times;
        }
    }

    @Test
    void parameterTypesTellOverloadsApart() {
        assertThat(problemsOf(app(Discount.class)))
                .containsExactly("Discount.apply(String) calls Discount.apply(String, int) on this, so that call skips"
                        + " @Mark.");
    }

    static class Template {
        public final void run() {
            step();
        }

        @Mark
        public void step() {}
    }

    static class Rerun extends Template {
        public void again() {
            run();
        }
    }

    @Test
    void finalMethodRunsOnTheProxyAndSoSkipsNothingUnlessTheBeanCallsIt() {
        app(Template.class).withPropertyValues("decorators.misuse=fail").run(context -> {
            context.getBean(Template.class).run();
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
        assertThat(callsOf(app(Rerun.class))).containsExactly("again calls step skips @Mark.");
    }
}
