package dev.decorators.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.assembly.Assembly;
import dev.decorators.logging.Logged;
import dev.decorators.support.Door;
import dev.decorators.support.Trail;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.jpa.repository.support.JpaEntityInformation;
import org.springframework.data.jpa.repository.support.SimpleJpaRepository;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

/** A repository's default method runs inside Spring Data's proxy, and so calls past the decorators. */
class RepositoryTest extends WithReport {

    @Entity(name = "Crate")
    static class Crate {
        @Id
        Long id;
    }

    interface Crates extends JpaRepository<Crate, Long> {
        @Door
        List<Crate> findByIdGreaterThan(long id);

        long countByIdLessThan(long id);

        default List<Crate> sneak() {
            return findByIdGreaterThan(countByIdLessThan(count()));
        }

        @Door
        default List<Crate> guarded() {
            return findByIdGreaterThan(0);
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Crates.class))
    static class Storage {
        @Bean
        PersistenceManagedTypes entities() {
            return PersistenceManagedTypes.of(Crate.class.getName());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"proxy", "subclass"})
    void defaultMethodThatSkipsGuardIsReportedWithCureThatFits(String mode) {
        observing(CurableTest.PACKAGE, app(Storage.class))
                .withPropertyValues("decorators.mode=" + mode)
                .withConfiguration(
                        AutoConfigurations.of(DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class))
                .run(context -> {
                    context.getBean(Crates.class).sneak();
                    assertThat(Trail.of(context).take()).isEmpty();
                    assertThat(context.getBean(Assembly.class).problems().all())
                            .extracting(problem -> problem.description() + " " + problem.action())
                            .containsExactly("Crates.sneak calls Crates.findByIdGreaterThan on this, so that call"
                                    + " skips @Door. Give the calling method those decorators too, or move it to"
                                    + " another bean.");
                });
    }

    @NoRepositoryBean
    interface Archive<T, I> extends JpaRepository<T, I> {
        void archive();
    }

    static class Archiving<T, I> extends SimpleJpaRepository<T, I> implements Archive<T, I> {
        Archiving(JpaEntityInformation<T, ?> entity, EntityManager entities) {
            super(entity, entities);
        }

        @Override
        @Logged
        public void archive() {}
    }

    interface OldCrates extends Archive<Crate, Long> {
        @Door
        List<Crate> findByIdLessThan(long id);

        default List<Crate> sneak() {
            return findByIdLessThan(1);
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            repositoryBaseClass = Archiving.class,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = OldCrates.class))
    static class Attic {
        @Bean
        PersistenceManagedTypes entities() {
            return PersistenceManagedTypes.of(Crate.class.getName());
        }
    }

    record Keeper(OldCrates crates) {}

    @Test
    void decoratorOnBaseClassIsReportedAndHidesNoProblemOfTheInterface() {
        ApplicationContextRunner app = observing(CurableTest.PACKAGE, app(Attic.class, Keeper.class))
                .withConfiguration(
                        AutoConfigurations.of(DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class));
        assertThat(problemsOf(app))
                .containsExactly(
                        "@Logged on Archiving.archive cannot run, because it is in the base class of a repository,"
                                + " which Spring Data calls directly.",
                        "OldCrates.sneak calls OldCrates.findByIdLessThan on this, so that call skips @Door.");
    }
}
