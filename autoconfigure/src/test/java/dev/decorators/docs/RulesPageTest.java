package dev.decorators.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.WithApp;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

/** Runs the YAML of the page on rules, with this package in place of {@code com.acme}. */
class RulesPageTest extends WithApp {

    private static ApplicationContextRunner withExample(String heading, Class<?>... beans) throws IOException {
        String yaml = Pattern.compile("(?s)## " + heading + "\n.*?```yaml\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/rules.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)
                .replace("com.acme", RulesPageTest.class.getPackageName());
        PropertySource<?> source = new YamlPropertySourceLoader()
                .load("manual", new ByteArrayResource(yaml.getBytes(StandardCharsets.UTF_8)))
                .get(0);
        return app(beans)
                .withPropertyValues("decorators.misuse=fail")
                .withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(source));
    }

    @Entity(name = "Parcel")
    static class Parcel {
        @Id
        @GeneratedValue
        Long id;

        String label = "fragile";
    }

    interface Parcels extends JpaRepository<Parcel, Long> {
        long countByLabel(String label);
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Parcels.class))
    static class Storage {
        @Bean
        PersistenceManagedTypes entities() {
            return PersistenceManagedTypes.of(Parcel.class.getName());
        }
    }

    @Test
    void targetReachesTheInheritedMethodsOfRepositoriesWhichAPackageMisses() throws IOException {
        withExample("Repositories", Storage.class)
                .withConfiguration(
                        AutoConfigurations.of(DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class))
                .run(context -> {
                    Parcels parcels = context.getBean(Parcels.class);
                    parcels.save(new Parcel());
                    assertThat(parcels.countByLabel("fragile")).isOne();
                    assertThat(logs.of(Parcels.class))
                            .extracting(line -> line.substring(0, line.indexOf('(')))
                            .containsExactly("save", "countByLabel");
                    assertThat(logs.at("INFO"))
                            .filteredOn(line -> line.startsWith("save("))
                            .hasSize(1);
                });
    }
}
