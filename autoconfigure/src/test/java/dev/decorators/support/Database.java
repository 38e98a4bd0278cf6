package dev.decorators.support;

import java.util.List;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.transaction.annotation.EnableTransactionManagement;

/** A fresh H2 database with a table of notes. */
@Configuration(proxyBeanMethods = false)
@EnableTransactionManagement
public class Database {

    public static List<String> notes(BeanFactory context) {
        return context.getBean(JdbcTemplate.class).queryForList("select text from note", String.class);
    }

    /** The notes in alphabetical order, which are then deleted. */
    public static List<String> takeNotes(BeanFactory context) {
        List<String> notes = notes(context).stream().sorted().toList();
        context.getBean(JdbcTemplate.class).update("delete from note");
        return notes;
    }

    @Bean
    EmbeddedDatabase dataSource() {
        return new EmbeddedDatabaseBuilder()
                .setType(EmbeddedDatabaseType.H2)
                .generateUniqueName(true)
                .build();
    }

    @Bean
    JdbcTemplate jdbc(DataSource dataSource) {
        JdbcTemplate jdbc = new JdbcTemplate(dataSource);
        jdbc.execute("create table note(text varchar(100))");
        return jdbc;
    }

    @Bean
    DataSourceTransactionManager transactionManager(DataSource dataSource) {
        return new DataSourceTransactionManager(dataSource);
    }
}
