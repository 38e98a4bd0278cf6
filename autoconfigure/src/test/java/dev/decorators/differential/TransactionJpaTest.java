package dev.decorators.differential;

import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PreUpdate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.FilterType;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;

/** JPA, Spring Data, and calls after a commit. The primary manager belongs to another database. */
class TransactionJpaTest extends TransactionScenarios {

    @TestFactory
    Stream<DynamicTest> besideSprings() {
        return compare(Jpa.class);
    }

    @Entity(name = "Memo")
    public static class Memo {
        @Id
        @GeneratedValue
        Long id;

        String text;

        transient Runnable onUpdate = () -> {};

        public Memo() {}

        Memo(String text) {
            this.text = text;
        }

        @PreUpdate
        void updating() {
            onUpdate.run();
        }
    }

    public interface Drafts {
        @Transacted
        Object draft(String text, Callable<?> then) throws Exception;

        Object sketch(String text, Callable<?> then) throws Exception;
    }

    public static class DraftsImpl implements Drafts {
        @PersistenceContext
        EntityManager entities;

        @Override
        public Object draft(String text, Callable<?> then) throws Exception {
            entities.persist(new Memo(text));
            return then.call();
        }

        @Override
        @Transacted
        public Object sketch(String text, Callable<?> then) throws Exception {
            entities.persist(new Memo(text));
            return then.call();
        }
    }

    @Transacted(readOnly = true)
    public interface Memos extends JpaRepository<Memo, Long>, Drafts {
        @Transacted
        @Modifying
        @Query("update Memo set text = ?1")
        int rename(String text);

        @Transactional("jpaTx")
        default Object springsWrite(String text) {
            save(new Memo(text));
            return null;
        }

        default boolean reading() {
            return isCurrentTransactionReadOnly();
        }

        @Transacted
        default Object saveThen(String text, Callable<?> then) throws Exception {
            save(new Memo(text));
            return then.call();
        }
    }

    @Transacted(propagation = Propagation.MANDATORY)
    public interface Strict extends JpaRepository<Memo, Long> {
        long countByText(String text);

        @Transacted
        @Modifying
        @Query("update Memo set text = ?1")
        int rename(String text);

        @Transacted(propagation = Propagation.SUPPORTS)
        default int relabel(String text) {
            return rename(text);
        }

        @Override
        @Transacted(propagation = Propagation.REQUIRES_NEW)
        <S extends Memo> S saveAndFlush(S memo);

        @Override
        @Transacted(noRollbackFor = IllegalArgumentException.class)
        void deleteById(Long id);
    }

    @Qualifier("jpaTx")
    static class Desk {
        @PersistenceContext
        EntityManager entities;

        @Transacted
        public Object write(String text, Callable<?> then) throws Exception {
            entities.persist(new Memo(text));
            return then.call();
        }

        @Transacted(readOnly = true)
        public void scribble(String text) {
            entities.createQuery("from Memo", Memo.class).getSingleResult().text = text;
        }

        @Transacted
        public void edit(String text) {
            entities.createQuery("from Memo", Memo.class).getSingleResult().text = text;
        }

        @Transacted(propagation = Propagation.MANDATORY)
        public Object mandatory() {
            return null;
        }

        @Transacted(propagation = Propagation.SUPPORTS)
        public Object supports(Callable<?> then) throws Exception {
            return then.call();
        }

        @Transactional
        public Object springs(Callable<?> then) throws Exception {
            return then.call();
        }

        @Transacted("transactionManager")
        public Object elsewhere(Callable<?> then) throws Exception {
            return then.call();
        }

        @Transacted("sameDatabaseTx")
        public Object throughJdbc(Callable<?> then) throws Exception {
            return then.call();
        }
    }

    record AfterCommit(Callable<?> work) {}

    record AfterRollback(Callable<?> work) {}

    static class Listeners {
        @Autowired
        Trail trail;

        @TransactionalEventListener
        void on(AfterCommit event) {
            trail.add(attempt(event.work()));
        }

        @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK)
        void on(AfterRollback event) {
            trail.add(attempt(event.work()));
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            transactionManagerRef = "jpaTx",
            includeFilters = @ComponentScan.Filter(type = FilterType.REGEX, pattern = ".*TransactionJpaTest.*"))
    static class Persistence {
        static final DataSource MEMOS = new DriverManagerDataSource("jdbc:h2:mem:memos;DB_CLOSE_DELAY=-1");

        @Bean
        static LocalContainerEntityManagerFactoryBean entityManagerFactory() {
            var factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(MEMOS);
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setManagedTypes(PersistenceManagedTypes.of(Memo.class.getName()));
            factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create"));
            return factory;
        }

        @Bean
        @Fallback
        static JpaTransactionManager jpaTx(EntityManagerFactory factory) {
            return new JpaTransactionManager(factory);
        }

        @Bean
        @Fallback
        static DataSourceTransactionManager sameDatabaseTx() {
            return new DataSourceTransactionManager(MEMOS);
        }
    }

    @Import({Database.class, Persistence.class, Desk.class, Listeners.class})
    static class Jpa implements Script {
        private final JdbcTemplate jdbc = new JdbcTemplate(Persistence.MEMOS);

        @Autowired
        Memos memos;

        @Autowired
        Strict strict;

        @Autowired
        Desk desk;

        @Autowired
        ApplicationContext context;

        @Override
        public List<String> takeRows() {
            List<String> rows = jdbc.queryForList("select text from Memo order by text", String.class);
            jdbc.update("delete from Memo");
            return rows;
        }

        @Sees("ok [b]")
        void changedEntityIsFlushed() throws Exception {
            desk.write("a", nothing());
            desk.edit("b");
        }

        @Sees("ok [a]")
        void readOnlyFlushesNothing() throws Exception {
            desk.write("a", nothing());
            desk.scribble("b");
        }

        @Sees("DataIntegrityViolationException []")
        Object failureOfTheFlushIsTranslated() throws Exception {
            return desk.write("a".repeat(300), nothing());
        }

        @Sees("ok [a, b, ok]")
        Object callFromTheFlushOfTheCommitStillJoins() throws Exception {
            return desk.write("a", () -> {
                Memo memo = memos.saveAndFlush(new Memo("draft"));
                memo.text = "b";
                memo.onUpdate = () -> Trail.of(context).add(attempt(desk::mandatory));
                return null;
            });
        }

        @Sees("ok [a]")
        void inheritedSaveOfReadOnlyRepositoryStores() {
            memos.save(new Memo("a"));
        }

        @Sees("ok []")
        void inheritedDeleteOfReadOnlyRepositoryDeletes() throws Exception {
            desk.write("a", nothing());
            memos.deleteAll();
        }

        @Sees("true []")
        Object repositorysOwnMethodIsReadOnly() {
            return memos.reading();
        }

        @Sees("1 [b]")
        Object modifyingQueryUsesTheRepositorysManager() throws Exception {
            desk.write("a", nothing());
            return memos.rename("b");
        }

        @Sees("ArithmeticException []")
        Object defaultMethodUsesTheRepositorysManager() throws Exception {
            return memos.saveThen("a", throwing(new ArithmeticException()));
        }

        @Sees("ok []")
        Object defaultMethodCanMarkItsTransaction() throws Exception {
            return memos.saveThen("a", () -> {
                TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
                return null;
            });
        }

        @Sees("ok [a]")
        Object springsOnRepositoryMethodBeatsOursOnItsInterface() {
            return memos.springsWrite("a");
        }

        @Sees("1 [b]")
        Object defaultMethodCallsAnotherOfTheRepository() throws Exception {
            desk.write("a", nothing());
            return strict.relabel("b");
        }

        @Sees("ok [a]")
        Object fragmentsInterfaceHasTheSay() throws Exception {
            return memos.draft("a", nothing());
        }

        @Sees(value = "ok []", ours = "ok [a]")
        Object fragmentsClassGetsTheRepositorysManager() throws Exception {
            return memos.sketch("a", nothing());
        }

        @Sees("ArithmeticException []")
        Object fragmentRollsBack() throws Exception {
            return memos.sketch("a", throwing(new ArithmeticException()));
        }

        @Sees("ok [a]")
        void propagationOfRepositoryLeavesInheritedMethodsAlone() {
            strict.save(new Memo("a"));
        }

        @Sees("IllegalTransactionStateException []")
        Object propagationOfRepositoryHoldsForItsQueries() {
            return strict.countByText("a");
        }

        @Sees("IllegalStateException [b]")
        Object redeclaredMethodHasItsOwnPropagation() throws Exception {
            return desk.write(
                    "a",
                    () -> strict.saveAndFlush(new Memo("b")) == null
                            ? null
                            : failing().call());
        }

        @Sees("InvalidDataAccessApiUsageException [a]")
        Object redeclaredMethodHasItsOwnRollbackRules() throws Exception {
            return desk.write(
                    "a",
                    () -> attempt(() -> {
                        strict.deleteById(null);
                        return null;
                    }));
        }

        @Sees(value = "ok [a, ok]", ours = "ok [a, b, ok]")
        Object callFromListenerAfterCommit() throws Exception {
            return afterCommit(() -> desk.write("b", nothing()));
        }

        @Sees(value = "ok [a, ok]", ours = "ok [a, b, c, ok]")
        Object secondCallAfterCommit() throws Exception {
            return afterCommit(() -> {
                memos.count();
                desk.write("b", nothing());
                return desk.write("c", nothing());
            });
        }

        @Sees("ok [a, IllegalStateException]")
        Object callsAfterCommitShareTheirNewTransaction() throws Exception {
            return afterCommit(() -> desk.write(
                    "b", () -> desk.write("c", nothing()) == null ? failing().call() : null));
        }

        @Sees(value = "ok [ok]", ours = "ok [b, ok]")
        Object callAfterCommitOfSpringsThroughSprings() throws Exception {
            return desk.springs(() -> publish(new AfterCommit(() -> desk.springs(() -> desk.write("b", nothing())))));
        }

        @Sees(value = "ok [a]", ours = "ok [a, b]")
        Object callFromSynchronizationAfterCommit() throws Exception {
            return desk.write("a", () -> {
                registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        attempt(() -> desk.write("b", nothing()));
                    }
                });
                return null;
            });
        }

        @Sees(value = "IllegalStateException [ok]", ours = "IllegalStateException [b, ok]")
        Object callAfterRollback() throws Exception {
            return desk.write("a", () -> {
                publish(new AfterRollback(() -> desk.write("b", nothing())));
                return failing().call();
            });
        }

        @Sees(value = "SecurityException [ok]", ours = "SecurityException [b, ok]")
        Object callAfterVetoedCommit() throws Exception {
            return desk.write("a", () -> {
                registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void beforeCommit(boolean readOnly) {
                        throw new SecurityException();
                    }
                });
                return publish(new AfterRollback(() -> desk.write("b", nothing())));
            });
        }

        @Sees(value = "ok [a, ok]", ours = "ok [a, IllegalTransactionStateException]")
        Object mandatoryAfterCommit() throws Exception {
            return afterCommit(desk::mandatory);
        }

        @Sees(value = "ok [a, true]", ours = "ok [a, false]")
        Object supportsAfterCommit() throws Exception {
            return afterCommit(() -> desk.supports(() -> isActualTransactionActive()));
        }

        @Sees("ok [a, b, 1]")
        Object jdbcAfterCommitOfJpa() throws Exception {
            return afterCommit(
                    () -> desk.throughJdbc(() -> jdbc.update("insert into Memo(id, text) values (-1, 'b')")));
        }

        @Sees("IllegalStateException [ok]")
        Object commitElsewhereLeavesThisTransactionToJoin() throws Exception {
            return desk.write("a", () -> {
                desk.elsewhere(() -> publish(new AfterCommit(() -> desk.write("b", nothing()))));
                return failing().call();
            });
        }

        private Object afterCommit(Callable<?> work) throws Exception {
            return desk.write("a", () -> publish(new AfterCommit(work)));
        }

        private Object publish(Object event) {
            context.publishEvent(event);
            return null;
        }
    }
}
