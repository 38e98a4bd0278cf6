package dev.decorators.differential;

import dev.decorators.transaction.Transacted;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Role;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.annotation.AnnotationTransactionAttributeSource;
import org.springframework.transaction.annotation.TransactionManagementConfigurer;
import org.springframework.transaction.config.TransactionManagementConfigUtils;
import org.springframework.transaction.interceptor.BeanFactoryTransactionAttributeSourceAdvisor;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** The choice of a manager. Each method writes to three databases and fails, so the one without a row was chosen. */
class TransactionManagersTest extends TransactionScenarios {

    @TestFactory
    Stream<DynamicTest> byQualifierOrPrimary() {
        return compare(Qualified.class);
    }

    @TestFactory
    Stream<DynamicTest> byConfigurer() {
        return compare(Configured.class);
    }

    @TestFactory
    Stream<DynamicTest> byFallback() {
        return compare(FallingBack.class);
    }

    @TestFactory
    Stream<DynamicTest> byTheInterceptorsOwnChoice() {
        return Stream.concat(compare(Named.class), compare(Routed.class));
    }

    /** A manager with a database of its own. */
    static class Store extends DataSourceTransactionManager {
        private static final long serialVersionUID = 1L;

        final String name;
        final transient JdbcTemplate jdbc;

        Store(String name) {
            super(new DriverManagerDataSource("jdbc:h2:mem:store-" + name + ";DB_CLOSE_DELAY=-1"));
            this.name = name;
            this.jdbc = new JdbcTemplate(getDataSource());
            jdbc.execute("create table if not exists note(text varchar(9))");
        }
    }

    static class Writer {
        @Autowired
        List<Store> stores;

        @Transacted
        public Object unnamed() {
            return writeAndFail();
        }

        @Transacted("auditTx")
        public Object byName() {
            return writeAndFail();
        }

        Object writeAndFail() {
            stores.forEach(store -> store.jdbc.update("insert into note values ('a')"));
            throw new IllegalStateException();
        }
    }

    static class Naming extends Writer {
        @Transacted("billing")
        public Object byQualifier() {
            return writeAndFail();
        }

        @Transacted("journal")
        public Object byAlias() {
            return writeAndFail();
        }

        @Transacted("${ledger.name}")
        public Object byPlaceholder() {
            return writeAndFail();
        }

        @Transacted("#{'audit' + 'Tx'}")
        public Object byExpression() {
            return writeAndFail();
        }

        @InBilling
        public Object byComposedAnnotation() {
            return writeAndFail();
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Transacted("billing")
    @interface InBilling {}

    @Retention(RetentionPolicy.RUNTIME)
    @Qualifier("billing")
    @interface Billing {}

    @Qualifier("billing")
    interface BillingPort {}

    @Qualifier("billing")
    static class OnClass extends Writer {}

    static class OnSuperclass extends OnClass {}

    @Billing
    static class OnAnnotation extends Writer {}

    static class OnInterface extends Writer implements BillingPort {}

    @Qualifier("journal")
    static class OfAlias extends Writer {}

    @Qualifier("fast")
    static class OfSomethingElse extends Writer {}

    abstract static class Stores implements Script {
        @Autowired
        ApplicationContext context;

        @Bean
        @Qualifier("billing")
        static Store billingTx() {
            return new Store("billing");
        }

        @Bean({"auditTx", "journal"})
        static Store auditTx() {
            return new Store("audit");
        }

        @Override
        public List<String> takeRows() {
            return context.getBeansOfType(Store.class).values().stream()
                    .filter(store -> store.jdbc.update("delete from note") == 0)
                    .map(store -> store.name + " rolled back")
                    .sorted()
                    .toList();
        }

        <T> T bean(Class<T> type) {
            return context.getBean(type.getName(), type);
        }
    }

    static class PrimaryStore {
        @Bean
        @Primary
        static Store mainTx() {
            return new Store("main");
        }
    }

    @Import({
        Enabled.class,
        PrimaryStore.class,
        Naming.class,
        OnClass.class,
        OnSuperclass.class,
        OnAnnotation.class,
        OnInterface.class,
        OfAlias.class,
        OfSomethingElse.class
    })
    static class Qualified extends Stores {
        @Sees("IllegalStateException [main rolled back]")
        Object primary() {
            return bean(Naming.class).unnamed();
        }

        @Sees("IllegalStateException [audit rolled back]")
        Object beanName() {
            return bean(Naming.class).byName();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object beansQualifier() {
            return bean(Naming.class).byQualifier();
        }

        @Sees("IllegalStateException [audit rolled back]")
        Object alias() {
            return bean(Naming.class).byAlias();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object placeholder() {
            return bean(Naming.class).byPlaceholder();
        }

        @Sees("IllegalStateException [audit rolled back]")
        Object expression() {
            return bean(Naming.class).byExpression();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object composedAnnotation() {
            return bean(Naming.class).byComposedAnnotation();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object qualifierOnTheClass() {
            return bean(OnClass.class).unnamed();
        }

        @Sees("IllegalStateException [audit rolled back]")
        Object nameBeatsQualifierOnTheClass() {
            return bean(OnClass.class).byName();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object qualifierOnTheSuperclass() {
            return bean(OnSuperclass.class).unnamed();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object qualifierOnAnAnnotation() {
            return bean(OnAnnotation.class).unnamed();
        }

        @Sees("IllegalStateException [main rolled back]")
        Object qualifierOnAnInterfaceDoesNotCount() {
            return bean(OnInterface.class).unnamed();
        }

        @Sees("IllegalStateException [audit rolled back]")
        Object qualifierThatIsAnAlias() {
            return bean(OfAlias.class).unnamed();
        }

        @Sees("IllegalStateException [main rolled back]")
        Object qualifierOfNoManagerIsPassedOver() {
            return bean(OfSomethingElse.class).unnamed();
        }
    }

    record Configurer(BeanFactory beans) implements TransactionManagementConfigurer {
        @Override
        public TransactionManager annotationDrivenTransactionManager() {
            return beans.getBean("auditTx", Store.class);
        }
    }

    @Import({Enabled.class, PrimaryStore.class, Configurer.class, Writer.class, OnClass.class})
    static class Configured extends Stores {
        @Sees("IllegalStateException [audit rolled back]")
        Object configurerBeatsPrimary() {
            return bean(Writer.class).unnamed();
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object qualifierBeatsConfigurer() {
            return bean(OnClass.class).unnamed();
        }
    }

    @Import({Enabled.class, Writer.class})
    static class FallingBack extends Stores {
        @Bean
        @Fallback
        @Qualifier("billing")
        static Store billingTx() {
            return new Store("billing");
        }

        @Sees("IllegalStateException [audit rolled back]")
        Object theOneThatIsNoFallback() {
            return bean(Writer.class).unnamed();
        }
    }

    /** Sets the advice up as {@code <tx:annotation-driven>} does. */
    static class Advising {
        @Bean(TransactionManagementConfigUtils.TRANSACTION_ADVISOR_BEAN_NAME)
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static BeanFactoryTransactionAttributeSourceAdvisor advisor(TransactionInterceptor interceptor) {
            var advisor = new BeanFactoryTransactionAttributeSourceAdvisor();
            advisor.setTransactionAttributeSource(interceptor.getTransactionAttributeSource());
            advisor.setAdvice(interceptor);
            return advisor;
        }
    }

    @Import({Advising.class, PrimaryStore.class, Writer.class})
    static class Named extends Stores {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static TransactionInterceptor interceptor() {
            TransactionInterceptor interceptor = new TransactionInterceptor();
            interceptor.setTransactionAttributeSource(new AnnotationTransactionAttributeSource());
            interceptor.setTransactionManagerBeanName("billingTx");
            return interceptor;
        }

        @Sees("IllegalStateException [billing rolled back]")
        Object interceptorsBeanNameBeatsPrimary() {
            return bean(Writer.class).unnamed();
        }
    }

    static class ByTenant extends TransactionInterceptor {
        private static final long serialVersionUID = 1L;

        String tenant;

        @Override
        protected TransactionManager determineTransactionManager(TransactionAttribute attribute, Class<?> type) {
            return getBeanFactory().getBean(tenant + "Tx", Store.class);
        }
    }

    @Import({Advising.class, PrimaryStore.class, Writer.class})
    static class Routed extends Stores {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static ByTenant interceptor() {
            ByTenant interceptor = new ByTenant();
            interceptor.setTransactionAttributeSource(new AnnotationTransactionAttributeSource());
            return interceptor;
        }

        @Sees("[[audit rolled back], [billing rolled back]] [audit rolled back, billing rolled back, main rolled back]")
        Object choiceOfEachCall() {
            return Stream.of("audit", "billing")
                    .map(tenant -> {
                        context.getBean(ByTenant.class).tenant = tenant;
                        attempt(bean(Writer.class)::unnamed);
                        return takeRows();
                    })
                    .toList();
        }
    }
}
