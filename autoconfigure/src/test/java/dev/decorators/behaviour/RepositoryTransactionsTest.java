package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.transaction.support.TransactionSynchronizationManager.getResourceMap;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;

import dev.decorators.logging.Quietly;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mode;
import dev.decorators.transaction.Transacted;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.jpa.repository.support.JpaEntityInformation;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean;
import org.springframework.data.jpa.repository.support.SimpleJpaRepository;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.transaction.annotation.Transactional;

/** Transactions between a Spring Data repository and the objects that it hands calls to. */
class RepositoryTransactionsTest extends InEveryMode {

    @Entity(name = "Crate")
    static class Crate {
        @Id
        Long id;
    }

    static String state() {
        boolean jpa = getResourceMap().keySet().stream().anyMatch(EntityManagerFactory.class::isInstance);
        return !isActualTransactionActive()
                ? "none"
                : (isCurrentTransactionReadOnly() ? "reading" : "writing") + (jpa ? " with JPA" : "");
    }

    public interface Packing {
        @Quietly
        @Transacted
        void ours();

        @Quietly
        @Transactional
        void springs();

        @Quietly
        void bare();
    }

    static class PackingImpl implements Packing {
        @Autowired
        JdbcTemplate jdbc;

        @Override
        public void ours() {
            writeHalf();
        }

        @Override
        public void springs() {
            writeHalf();
        }

        @Override
        public void bare() {
            writeHalf();
        }

        private void writeHalf() {
            jdbc.update("insert into note values ('half')");
            throw new IllegalStateException();
        }
    }

    public interface Packed extends JpaRepository<Crate, Long>, Packing {}

    @Transacted
    public interface Writing extends JpaRepository<Crate, Long>, Packing {}

    @Transacted(readOnly = true)
    public interface Reading extends JpaRepository<Crate, Long>, Packing {}

    public interface Sealing {
        String seal();

        @Quietly
        @Transactional
        String tape();
    }

    public interface Crates extends JpaRepository<Crate, Long>, Sealing {}

    /** Named after the repository, so Spring Data reads its annotations too. */
    @Transactional(readOnly = true)
    public static class CratesImpl implements Sealing {
        @Override
        @Transacted
        public String seal() {
            return state();
        }

        @Override
        public String tape() {
            return state();
        }
    }

    public interface Piles extends JpaRepository<Crate, Long> {
        String stack();

        String look();
    }

    /** Shares no interface with its repository. */
    @Transactional(readOnly = true)
    public static class PilesImpl {
        @Transacted
        public String stack() {
            return state();
        }

        public String look() {
            return state();
        }
    }

    public interface ByHand extends JpaRepository<Crate, Long> {
        @Transacted
        default String stack() {
            return state();
        }
    }

    @NoRepositoryBean
    public interface Archiving<T, I> extends JpaRepository<T, I> {
        String archive();
    }

    public interface Plain extends Archiving<Crate, Long> {}

    public static class Base<T, I> extends SimpleJpaRepository<T, I> implements Archiving<T, I> {
        public Base(JpaEntityInformation<T, ?> information, EntityManager entities) {
            super(information, entities);
        }

        @Override
        @Transacted
        public String archive() {
            return state();
        }
    }

    static class Jpa {
        @Bean
        LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource dataSource) {
            var factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(dataSource);
            factory.setManagedTypes(PersistenceManagedTypes.of(Crate.class.getName()));
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create"));
            return factory;
        }

        @Bean
        @Fallback
        JpaTransactionManager jpaTx(EntityManagerFactory factory) {
            return new JpaTransactionManager(factory);
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters =
                    @ComponentScan.Filter(
                            type = FilterType.ASSIGNABLE_TYPE,
                            classes = {Packed.class, Writing.class, Reading.class}))
    static class OnOneManager {}

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            transactionManagerRef = "jpaTx",
            includeFilters =
                    @ComponentScan.Filter(
                            type = FilterType.ASSIGNABLE_TYPE,
                            classes = {Crates.class, Piles.class}))
    static class OnAnotherManager {
        @Bean
        JpaRepositoryFactoryBean<ByHand, Crate, Long> byHand() {
            var factory = new JpaRepositoryFactoryBean<ByHand, Crate, Long>(ByHand.class);
            factory.setTransactionManager("jpaTx");
            return factory;
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            repositoryBaseClass = Base.class,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Plain.class))
    static class OnBaseClass {}

    record Shed(Plain crates) {}

    @Test
    void fragmentsDecoratorIsOutsideTheTransactionOrIsReported() {
        appWithAnyWoven(Database.class, Jpa.class, OnOneManager.class).run(context -> {
            context.getBeansOfType(JpaRepository.class);
            assertThat(String.join("\n", logs.warnings()))
                    .contains("Writing.bare", "before the call reaches @Quietly")
                    .doesNotContain("Packed.", "Reading.", "Writing.ours", "Writing.springs");

            context.getBean(Packed.class).ours();
            context.getBean(Packed.class).springs();
            assertThat(Database.notes(context)).isEmpty();
        });
    }

    @Test
    void fragmentsOwnDeclarationHasTheSayAndTheRepositorysManager() {
        app(Database.class, Jpa.class, OnAnotherManager.class).run(context -> {
            Crates crates = context.getBean(Crates.class);

            assertThat(crates.seal()).isEqualTo("writing with JPA");
            assertThat(context.getBean(Piles.class).stack()).isEqualTo("writing with JPA");
            assertThat(crates.tape()).isEqualTo("writing with JPA");
            assertThat(context.getBean(Piles.class).look()).isEqualTo("reading with JPA");
            assertThat(context.getBean(ByHand.class).stack()).isEqualTo("writing with JPA");
        });
    }

    @Test
    void onABaseClassItStopsTheStartUnlessThatIsWoven() {
        app(Database.class, Jpa.class, OnBaseClass.class, Shed.class).run(context -> {
            if (mode == Mode.WEAVING) {
                assertThat(context.getBean(Plain.class).archive()).isEqualTo("writing");
            } else {
                assertThat(context).getFailure().hasStackTraceContaining("@Transacted on Base.archive cannot run");
            }
        });
    }
}
