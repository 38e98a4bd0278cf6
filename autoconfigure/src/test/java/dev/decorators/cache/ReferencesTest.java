package dev.decorators.cache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.support.Mode;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import dev.decorators.toolkit.Orders;
import dev.decorators.toolkit.Orders.Customer;
import dev.decorators.toolkit.Targets;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.beans.factory.config.CustomScopeConfigurer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.Repository;
import org.springframework.orm.jpa.JpaTransactionManager;

/** {@link Memos} finds a bean through any reference to it. */
class ReferencesTest extends WithApp {

    static class Clock implements IntSupplier {
        private int ticks;

        @Override
        @Memoized
        public int getAsInt() {
            return ++ticks;
        }

        public void reset(Memos memos) {
            memos.evict(this, "getAsInt");
        }
    }

    record Client(@Lazy IntSupplier clock) {}

    private static void assertEvicts(Memos memos, Object bean, String method, IntSupplier call) {
        for (Runnable eviction : List.<Runnable>of(() -> memos.evict(bean, method), () -> memos.evict(bean))) {
            int before = call.getAsInt();
            assertThat(call.getAsInt()).isEqualTo(before);
            eviction.run();
            assertThat(call.getAsInt()).isEqualTo(before + 1);
        }
    }

    @Test
    void lazyInjectionOfEitherKindOfProxyOrASubclass() {
        for (Mode mode : List.of(Mode.CLASS_PROXY, Mode.INTERFACE_PROXY, Mode.SUBCLASS)) {
            mode.app(Clock.class, Client.class).run(context -> {
                IntSupplier lazy = context.getBean(Client.class).clock();
                assertEvicts(context.getBean(Memos.class), lazy, "getAsInt", lazy);
                assertThat(Targets.behind(lazy))
                        .isSameAs(Targets.behind(context.getBean(IntSupplier.class)))
                        .isInstanceOf(Clock.class);
            });
        }
    }

    static class Scoped {
        @Bean
        static CustomScopeConfigurer scopes() {
            CustomScopeConfigurer scopes = new CustomScopeConfigurer();
            scopes.addScope("thread", new SimpleThreadScope());
            return scopes;
        }

        @Bean
        @Scope(value = "thread", proxyMode = ScopedProxyMode.TARGET_CLASS)
        Clock clock() {
            return new Clock();
        }
    }

    static class Reader {
        @Memoized
        public int read(IntSupplier clock) {
            return clock.getAsInt();
        }
    }

    @Test
    void scopedProxyStandsForTheBeanOfTheCurrentScope() {
        app(Scoped.class, Reader.class).run(context -> {
            Clock clock = context.getBean(Clock.class);
            Memos memos = context.getBean(Memos.class);
            Reader reader = context.getBean(Reader.class);
            assertEvicts(memos, clock, "getAsInt", clock);
            assertThat(reader.read(clock)).isEqualTo(3);
            CompletableFuture.runAsync(
                            () -> {
                                memos.evict(clock);
                                assertThat(reader.read(clock)).isOne();
                            },
                            task -> new Thread(task).start())
                    .join();
            assertThat(clock.getAsInt()).isEqualTo(3);
        });
    }

    @Test
    void thisAndSpy() {
        Memos memos = new Memos();
        Clock spy = Mockito.spy(new Clock());
        Clock clock = TestDecorators.create(memos).wrap(spy);
        assertEvicts(memos, spy, "getAsInt", clock);
        clock.reset(memos);
        assertThat(clock.getAsInt()).isEqualTo(4);
        Clock spyOfProxy = Mockito.spy(TestDecorators.create(memos).wrap(new Clock()));
        assertEvicts(memos, spyOfProxy, "getAsInt", spyOfProxy);
    }

    interface Ticking {
        int tick();
    }

    static class TickingImpl implements Ticking {
        private int ticks;

        @Override
        @Memoized
        public int tick() {
            return ++ticks;
        }
    }

    interface Customers extends Repository<Customer, Long>, Ticking {
        @Memoized
        Customer findByName(String name);
    }

    @EnableJpaRepositories(considerNestedRepositories = true)
    static class Data {
        @Bean(destroyMethod = "")
        EntityManagerFactory entityManagerFactory() {
            return Orders.sessions();
        }

        @Bean
        JpaTransactionManager transactionManager(EntityManagerFactory sessions) {
            return new JpaTransactionManager(sessions);
        }
    }

    @Test
    void repositoryAndItsFragment() {
        app(Data.class).run(context -> {
            Customers customers = context.getBean(Customers.class);
            Memos memos = context.getBean(Memos.class);
            Runnable both = () -> List.of("customer 1", "customer 2").forEach(customers::findByName);
            assertThat(Orders.queriesOf(both)).isEqualTo(2);
            assertThat(Orders.queriesOf(both)).isZero();
            memos.evict(customers, "findByName", "customer 1");
            assertThat(Orders.queriesOf(both)).isOne();
            assertEvicts(memos, customers, "tick", customers::tick);
            assertThatThrownBy(() -> memos.evict(customers, "findByNom", "ada"))
                    .hasMessageStartingWith("Customers has no method 'findByNom'");
        });
    }

    @Test
    void countersComeBackAfterTheRegistryIsCleared() {
        MeterRegistry meters = new SimpleMeterRegistry();
        Clock clock = TestDecorators.create(meters).wrap(new Clock());
        clock.getAsInt();
        meters.clear();
        clock.getAsInt();
        assertThat(meters.get("cache.gets").tag("result", "hit").counter().count())
                .isOne();
        assertThat(meters.get("cache.gets").tag("result", "miss").counter().count())
                .isZero();
    }
}
