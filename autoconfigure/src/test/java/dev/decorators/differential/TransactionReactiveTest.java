package dev.decorators.differential;

import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.MethodRollbackEvent;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.reactive.TransactionalEventPublisher;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Reactive methods on R2DBC. */
class TransactionReactiveTest extends TransactionScenarios {

    @TestFactory
    Stream<DynamicTest> besideSprings() {
        return compare(R2dbc.class);
    }

    @TestFactory
    Stream<DynamicTest> withPrimaryBlockingManager() {
        return compare(Mixed.class);
    }

    static class Notes {
        @Autowired
        DatabaseClient client;

        @Transacted
        public Mono<Object> required(String text, Mono<?> then) {
            return write(text, then);
        }

        @Transacted
        public Flux<Object> stream(String text, Flux<?> then) {
            return write(text, Mono.empty()).thenMany(then).cast(Object.class);
        }

        @Transacted(propagation = Propagation.REQUIRES_NEW)
        public Mono<Object> requiresNew(String text, Mono<?> then) {
            return write(text, then);
        }

        @Transacted(propagation = Propagation.MANDATORY)
        public Mono<Object> mandatory(String text) {
            return write(text, Mono.empty());
        }

        @Transacted(noRollbackFor = IllegalArgumentException.class)
        public Mono<Object> tolerant(String text, Mono<?> then) {
            return write(text, then);
        }

        @Transacted(readOnly = true)
        public Mono<Boolean> reading() {
            return TransactionSynchronizationManager.forCurrentTransaction()
                    .map(TransactionSynchronizationManager::isCurrentTransactionReadOnly);
        }

        @Transacted
        public Mono<Object> throwsAtOnce() {
            throw new IllegalStateException();
        }

        private Mono<Object> write(String text, Mono<?> then) {
            return client.sql("insert into note values (:text)")
                    .bind("text", text)
                    .then()
                    .then(then)
                    .cast(Object.class);
        }
    }

    static class Listeners {
        @Autowired
        Trail trail;

        @TransactionalEventListener
        void afterCommit(String event) {
            trail.add("after commit");
        }

        @EventListener(condition = "event.source.arguments.length > 0 and event.source.arguments[0] == 'watched'")
        void onRollback(MethodRollbackEvent event) {
            trail.add("rolls back on " + event.getFailure().getClass().getSimpleName());
        }
    }

    abstract static class OnR2dbc implements Script {
        static final Mono<Object> FAILURE = Mono.error(IllegalStateException::new);

        @Autowired
        Notes notes;

        @Autowired
        ApplicationContext context;

        @Bean
        static ConnectionFactory connections() {
            return ConnectionFactories.get("r2dbc:h2:mem:///" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
        }

        @Bean
        static DatabaseClient client(ConnectionFactory connections) {
            DatabaseClient client = DatabaseClient.create(connections);
            client.sql("create table note(text varchar(100))").then().block();
            return client;
        }

        @Bean
        @Fallback
        static R2dbcTransactionManager reactiveManager(ConnectionFactory connections) {
            return new R2dbcTransactionManager(connections);
        }

        @Override
        public List<String> takeRows() {
            DatabaseClient client = context.getBean(DatabaseClient.class);
            List<String> rows = client.sql("select text from note order by text")
                    .mapValue(String.class)
                    .all()
                    .collectList()
                    .block();
            client.sql("delete from note").then().block();
            return rows;
        }
    }

    @Import({Enabled.class, Notes.class, Listeners.class})
    static class R2dbc extends OnR2dbc {
        @Sees("done [a]")
        Object commitsOnCompletion() {
            return notes.required("a", Mono.just("done")).block();
        }

        @Sees("true []")
        Object beginsNothingUntilSubscribed() {
            return notes.required("a", Mono.empty()) != null;
        }

        @Sees("ok [a, a]")
        Object eachSubscriptionHasItsOwn() {
            Mono<Object> work = notes.required("a", Mono.empty());
            return work.then(work).block();
        }

        @Sees("IllegalStateException [rolls back on IllegalStateException]")
        Object errorRollsBackAndIsPublished() {
            return notes.required("watched", FAILURE).block();
        }

        @Sees(value = "ok [a]", ours = "ok []")
        Object checkedException() {
            return notes.required("a", Mono.error(new IOException()))
                    .onErrorComplete(IOException.class)
                    .block();
        }

        @Sees("IllegalArgumentException [a]")
        Object toleratedErrorCommits() {
            return notes.tolerant("a", Mono.error(new IllegalArgumentException()))
                    .block();
        }

        @Sees("signalled []")
        Object exceptionOfTheMethodBecomesAnError() {
            return notes.throwsAtOnce().onErrorReturn("signalled").block();
        }

        @Sees("1 []")
        Object cancelRollsBack() {
            return notes.stream("a", Flux.just(1).concatWith(Flux.never())).blockFirst();
        }

        @Sees("IllegalStateException []")
        Object errorAfterItemsRollsBack() {
            return notes.stream("a", Flux.<Object>just(1).concatWith(FAILURE)).blockLast();
        }

        @Sees("IllegalStateException []")
        Object joins() {
            return notes.required("a", notes.required("b", Mono.empty()).then(FAILURE))
                    .block();
        }

        @Sees("IllegalStateException [b]")
        Object newTransactionOutlivesTheCallersRollback() {
            Mono<Object> inner = notes.requiresNew("b", Mono.empty()).then(notes.required("c", Mono.empty()));
            return notes.required("a", inner.then(FAILURE)).block();
        }

        @Sees("IllegalTransactionStateException []")
        Object mandatoryRefusesToRunAlone() {
            return notes.mandatory("a").block();
        }

        @Sees("IllegalStateException []")
        Object joinsOperator() {
            var operator = TransactionalOperator.create(context.getBean(R2dbcTransactionManager.class));
            return notes.mandatory("a")
                    .then(FAILURE)
                    .as(operator::transactional)
                    .block();
        }

        @Sees("true []")
        Object readOnlyReachesTheManager() {
            return notes.reading().block();
        }

        @Sees("ok [a, after commit]")
        Object listenerHearsOfTheCommit() {
            return notes.required("a", new TransactionalEventPublisher(context).publishEvent("event"))
                    .block();
        }

        @Sees(value = "ok [a, b]", ours = "ok [a]")
        Object failureInSynchronizationAfterCommit() {
            return notes.required("a", register(new TransactionSynchronization() {
                        @Override
                        public Mono<Void> afterCommit() {
                            return notes.required("b", FAILURE)
                                    .onErrorComplete()
                                    .then();
                        }
                    }))
                    .block();
        }

        @Sees(value = "ok [a, b, c]", ours = "ok [a, c]")
        Object failureInSynchronizationAfterCompletion() {
            return notes.required("a", register(new TransactionSynchronization() {
                        @Override
                        public Mono<Void> afterCompletion(int status) {
                            return notes.required("c", Mono.empty())
                                    .then(notes.required("b", FAILURE).onErrorComplete())
                                    .then();
                        }
                    }))
                    .block();
        }

        private static Mono<?> register(TransactionSynchronization callbacks) {
            return TransactionSynchronizationManager.forCurrentTransaction()
                    .doOnNext(current -> current.registerSynchronization(callbacks))
                    .then();
        }
    }

    @Import({Database.class, Notes.class})
    static class Mixed extends OnR2dbc {
        @Sees(value = "IllegalStateException [a]", ours = "IllegalStateException []")
        Object reactiveMethod() {
            return notes.required("a", FAILURE).block();
        }
    }
}
