package dev.decorators.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.Advice;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import dev.decorators.support.Database;
import dev.decorators.support.WithApp;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Which calls on {@code this} may skip a transaction. */
class JoiningTest extends WithApp {

    /** Keeps the library's view of each method, to put questions about it. */
    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(Sites.class)
    @interface Seen {}

    static class Sites implements Decorator<Seen> {
        final Map<String, DecoratedMethod> byName = new HashMap<>();

        @Override
        public Invoker decorate(Seen annotation, DecoratedMethod method, Invoker next) {
            byName.put(method.method().getName(), method);
            return next;
        }
    }

    @Seen
    static class Methods {
        public void plain() {}

        @Transacted
        public void write() {}

        @Transacted(readOnly = true)
        public void read() {}

        @Transacted(timeout = 5)
        public void hurry() {}

        @Transacted("transactionManager")
        public void byName() {}

        @Transacted("other")
        public void elsewhere() {}

        @Transacted(isolation = Isolation.SERIALIZABLE)
        public void serial() {}

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public void apart() {}

        @Transacted(propagation = Propagation.NESTED)
        public void nested() {}

        @Transacted(propagation = Propagation.MANDATORY)
        public void mandatory() {}

        @Transacted(propagation = Propagation.SUPPORTS)
        public void supports() {}

        @Transacted(propagation = Propagation.NOT_SUPPORTED)
        public void without() {}

        @Transacted(propagation = Propagation.NEVER)
        public void never() {}

        @Transacted
        public void checked() throws IOException {}

        @Transacted(noRollbackFor = IllegalStateException.class)
        public void tolerant() {}

        @Transactional
        public void springs() throws Exception {}

        @Transactional(rollbackFor = Exception.class)
        public void springsStrict() throws Exception {}

        @Transactional(readOnly = true)
        public void springsRead() {}

        @Transactional("other")
        public void springsElsewhere() {}

        @jakarta.transaction.Transactional
        public void jakartas() {}
    }

    static class OtherManager {
        @Bean
        @Fallback
        DataSourceTransactionManager other() {
            return new DataSourceTransactionManager(new DriverManagerDataSource());
        }
    }

    record From(Method caller, List<Annotation> decorators, List<Advice> advice) implements SelfCall {

        static From method(Method caller) {
            boolean springs = Arrays.stream(caller.getAnnotations())
                    .anyMatch(annotation ->
                            annotation.annotationType().getSimpleName().equals("Transactional"));
            return new From(
                    caller,
                    List.of(caller.getAnnotationsByType(Transacted.class)),
                    springs ? List.of(new Advice("transaction", Advice.Kind.TRANSACTION)) : List.of());
        }
    }

    private static void check(boolean madeUpFor, String... calls) {
        app(Database.class, OtherManager.class, Sites.class, Methods.class).run(context -> {
            Map<String, DecoratedMethod> sites = context.getBean(Sites.class).byName;
            TransactedDecorator decorator = new TransactedDecorator(context.getBeanFactory());
            assertThat(calls).allSatisfy(call -> {
                String[] ends = call.split(" calls ", 2);
                DecoratedMethod callee = sites.get(ends[1]);
                Transacted annotation = callee.method().getAnnotation(Transacted.class);
                assertThat(decorator.isMadeUpFor(
                                annotation,
                                callee,
                                From.method(sites.get(ends[0]).method())))
                        .isEqualTo(madeUpFor);
            });
        });
    }

    @Test
    void transactionThatWouldOnlyJoinIsMadeUpFor() {
        check(
                true,
                "write calls write",
                "write calls read",
                "read calls read",
                "write calls hurry",
                "write calls byName",
                "apart calls write",
                "nested calls write",
                "mandatory calls write",
                "write calls mandatory",
                "serial calls write",
                "serial calls serial",
                "elsewhere calls elsewhere",
                "plain calls supports",
                "write calls tolerant",
                "tolerant calls tolerant",
                "tolerant calls read",
                "checked calls checked",
                "without calls never",
                "never calls without",
                "springs calls write",
                "springsRead calls read",
                "springsStrict calls checked",
                "springsElsewhere calls elsewhere",
                "jakartas calls write");
    }

    static class Orders {
        @Transacted
        public void save() {
            find();
            CompletableFuture.runAsync(() -> archive());
            CompletableFuture.runAsync(() -> mail());
        }

        @Transacted(readOnly = true)
        public void find() {}

        @Transacted
        public void archive() {}

        @Transacted(propagation = Propagation.NEVER)
        public void mail() {}
    }

    @Test
    void callOnAnotherThreadHasNoTransactionToJoin() {
        app(Database.class, Orders.class)
                .run(context -> assertThat(String.join("", logs.warnings()))
                        .contains("archive")
                        .doesNotContain("find", "mail"));
    }

    @Test
    void anyOtherIsNot() {
        check(
                false,
                "plain calls write",
                "plain calls read",
                "read calls write",
                "write calls apart",
                "apart calls apart",
                "write calls nested",
                "write calls elsewhere",
                "write calls without",
                "write calls never",
                "plain calls never",
                "supports calls write",
                "supports calls mandatory",
                "without calls write",
                "write calls serial",
                "tolerant calls write",
                "springsRead calls write",
                "springsElsewhere calls write",
                "springs calls apart",
                "springs calls checked");
    }
}
