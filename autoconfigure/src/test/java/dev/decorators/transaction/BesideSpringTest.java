package dev.decorators.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;

import dev.decorators.support.Database;
import dev.decorators.support.Trail;
import dev.decorators.support.WithApp;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.event.TransactionalEventListenerFactory;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** What the auto-configuration adds, with and without Spring's own transaction support. */
class BesideSpringTest extends WithApp {

    /** A manager declared by hand, and no {@code @EnableTransactionManagement}. */
    private static ApplicationContextRunner bare(Class<?>... beans) {
        DataSource source = new DriverManagerDataSource("jdbc:h2:mem:");
        return app(beans).withBean(DataSourceTransactionManager.class, source);
    }

    @Transacted
    static class Shop {
        @Autowired
        ApplicationEventPublisher events;

        @Autowired
        Trail trail;

        public void sell() {
            events.publishEvent("sold");
            trail.add("published");
        }

        @TransactionalEventListener
        public void afterCommit(String event) {
            trail.add(
                    event + (TransactionAspectSupport.currentTransactionStatus().isNewTransaction() ? " apart" : ""));
        }

        @Transactional(readOnly = true)
        public boolean springs() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    @Test
    void listenerRunsAfterTheCommitInATransactionOfItsOwn() {
        bare(Shop.class).run(context -> {
            context.getBean(Shop.class).sell();
            assertThat(Trail.of(context).take()).containsExactly("published", "sold apart");
        });
    }

    @Test
    void leavesTheListenersToSpringsSupportWhereThatIsEnabled() {
        app(Database.class).run(context -> assertThat(context).hasSingleBean(TransactionalEventListenerFactory.class));
    }

    @Test
    void doesNotGiveWayToSpringsAnnotationWhereThatDoesNothing() {
        bare(Shop.class)
                .run(context ->
                        assertThat(context.getBean(Shop.class).springs()).isTrue());
    }

    @Transactional(readOnly = true)
    static class Catalogue {
        @Transacted
        public boolean reading() {
            return isCurrentTransactionReadOnly();
        }
    }

    @Test
    void springsOnTheClassStaysWhereOursIsSwitchedOff() {
        app(Database.class, Catalogue.class)
                .withPropertyValues("decorators.transacted.enabled=false")
                .run(context ->
                        assertThat(context.getBean(Catalogue.class).reading()).isTrue());
    }

    @Test
    void springsOnTheClassStaysWhereTheStarterIsExcluded() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(TransactedAutoConfiguration.class))
                .withUserConfiguration(Database.class, Catalogue.class)
                .run(context ->
                        assertThat(context.getBean(Catalogue.class).reading()).isTrue());
    }

    @Test
    void leavesTheListenersAloneInAnApplicationWithoutTransactions() {
        app().run(context -> assertThat(context).doesNotHaveBean(TransactionalEventListenerFactory.class));
    }

    @Test
    void comesWithTheStarter() {
        assertThat(ImportCandidates.load(AutoConfiguration.class, null))
                .contains(TransactedAutoConfiguration.class.getName());
    }

    @Test
    void managerThatOutlivesTheApplicationKeepsNoListenerOfOurs() {
        var manager = new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        app(Shop.class)
                .withBean(PlatformTransactionManager.class, () -> manager)
                .run(context -> {
                    context.getBean(Shop.class).sell();
                    assertThat(manager.getTransactionExecutionListeners()).hasSize(1);
                });
        assertThat(manager.getTransactionExecutionListeners()).isEmpty();
    }
}
