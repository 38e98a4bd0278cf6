package dev.decorators.toolkit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.toolkit.Orders.Coupon;
import dev.decorators.toolkit.Orders.Customer;
import dev.decorators.toolkit.Orders.Line;
import dev.decorators.toolkit.Orders.LineId;
import dev.decorators.toolkit.Orders.Regular;
import java.util.Map;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.Test;

class LazyStateTest {

    @Test
    void proxyTellsItsClassAndIdWithoutLoading() {
        Orders.inSession(session -> {
            Customer proxy = session.getReference(Customer.class, 1L);
            assertThat(Orders.queriesOf(() -> {
                        assertThat(LazyState.isUnloaded(proxy)).isTrue();
                        assertThat(LazyState.isUnloaded(proxy, "name")).isTrue();
                        assertThat(LazyState.entityClassOf(proxy)).isEqualTo(Customer.class);
                        assertThat(LazyState.idOf(proxy)).isEqualTo(1L);
                        assertThat(LazyState.unproxied(proxy) == proxy).isTrue();
                    }))
                    .isZero();

            Hibernate.initialize(proxy);
            assertThat(LazyState.isUnloaded(proxy)).isFalse();
            assertThat(LazyState.isUnloaded(proxy, "name")).isFalse();
            assertThat(LazyState.unproxied(proxy).getClass()).isEqualTo(Regular.class);
            assertThat(LazyState.entityClassOf(proxy)).isEqualTo(Regular.class);
            assertThat(LazyState.rootClassOf(proxy)).isEqualTo(Customer.class);
            assertThat(LazyState.isUnloaded(proxy.getLines())).isTrue();
        });
    }

    @Test
    void entityAndProxyHaveTheSameIdHoweverItIsMapped() {
        LineId id = new LineId(1, 2);
        assertThat(LazyState.idOf(Orders.detached(Line.class, id)))
                .isEqualTo(LazyState.idOf(Orders.unloaded(Line.class, id)))
                .isEqualTo(Map.of("sheet", 1, "place", 2));
        assertThat(LazyState.idOf(Orders.detached(Coupon.class, "TEA")))
                .isEqualTo(LazyState.idOf(Orders.unloaded(Coupon.class, "TEA")))
                .isEqualTo("TEA");
        assertThat(LazyState.idOf(new Customer())).isNull();
        assertThat(LazyState.entityClassOf("text")).isNull();
    }

    @Test
    void enhancedEntityTellsWhichAttributesItHasFetched() {
        Orders.inSession(session -> {
            Object contract = session.find(Orders.CONTRACT, 1L);
            Object reference = session.getReference(Orders.CONTRACT, 2L);
            assertThat(Orders.queriesOf(() -> {
                        assertThat(LazyState.isUnloaded(contract)).isFalse();
                        assertThat(LazyState.isUnloaded(contract, "title")).isFalse();
                        assertThat(LazyState.isUnloaded(contract, "text")).isTrue();
                        assertThat(LazyState.isUnloaded(reference)).isTrue();
                        assertThat(LazyState.idOf(reference)).isEqualTo(2L);
                    }))
                    .isZero();
            assertThat(contract).hasToString("small print");
            assertThat(LazyState.isUnloaded(contract, "text")).isFalse();
        });
    }
}
