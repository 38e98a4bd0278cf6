package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;

class FragmentTest extends InEveryMode {

    @Entity(name = "Jar")
    static class Jar {
        @Id
        Long id;
    }

    public interface Weighing {
        @Mark("weigh")
        int weigh();

        @Mark("tare")
        default int tare() {
            return 0;
        }
    }

    public interface Labelling {
        @Mark("label")
        String label();
    }

    public interface Finding {
        @Mark("find")
        List<Jar> findByIdGreaterThan(long id);
    }

    static class WeighingImpl implements Weighing {
        @Override
        public int weigh() {
            return 1;
        }
    }

    /** Named after the repository, which is Spring Data's older convention. */
    static class JarsImpl implements Labelling {
        @Override
        public String label() {
            return "jam";
        }
    }

    static class Stranger implements Finding {
        @Override
        public List<Jar> findByIdGreaterThan(long id) {
            return List.of();
        }
    }

    interface Jars extends JpaRepository<Jar, Long>, Weighing, Labelling, Finding {}

    @Configuration(proxyBeanMethods = false)
    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Jars.class))
    static class Jpa {
        @Bean
        LocalContainerEntityManagerFactoryBean entityManagerFactory(DataSource dataSource) {
            LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(dataSource);
            factory.setManagedTypes(PersistenceManagedTypes.of(Jar.class.getName()));
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create"));
            return factory;
        }
    }

    @Test
    void decoratorOnFragmentsMethodRunsOnce() {
        appWithAnyWoven(Database.class, Jpa.class, Stranger.class).run(context -> {
            Jars jars = context.getBean(Jars.class);
            assertThat(jars.weigh()).isEqualTo(1);
            assertThat(jars.label()).isEqualTo("jam");
            assertThat(jars.findByIdGreaterThan(0)).isEmpty();
            assertThat(jars.tare()).isZero();
            assertThat(Trail.of(context).take()).containsExactly("weigh", "label", "find", "tare");
        });
    }
}
