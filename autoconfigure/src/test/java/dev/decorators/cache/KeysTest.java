package dev.decorators.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import dev.decorators.toolkit.Orders;
import dev.decorators.toolkit.Orders.Customer;
import dev.decorators.toolkit.Orders.Line;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Which arguments are the same to a memo. Each result is the number of the run that made it. */
class KeysTest extends WithApp {

    private final Memos memos = new Memos();
    private final Counting plain = new Counting();
    private final Counting counting = TestDecorators.create(memos).wrap(plain);

    static class Counting {
        private Consumer<Object> body = argument -> {};
        private int runs;

        @Memoized
        public int run(Object argument) {
            body.accept(argument);
            return ++runs;
        }
    }

    @Test
    void detachedEntityWithLazyCollectionIsRememberedUntilItChanges() {
        Customer customer = Orders.detached(Customer.class, 1L);
        assertThat(counting.run(customer)).isOne();
        assertThat(counting.run(customer)).isOne();
        assertThat(counting.run(Orders.detached(Customer.class, 1L))).isOne();
        assertThat(counting.run(Orders.detached(Customer.class, 2L))).isEqualTo(2);
        customer.name = "renamed";
        assertThat(counting.run(customer)).isEqualTo(3);
        assertThat(logs.warnings()).isEmpty();
    }

    @Test
    void nothingIsLoadedWhereverTheLazyStateIs() {
        record Request(Object part) {}
        Orders.inSession(session -> {
            Customer customer = session.find(Customer.class, 1L);
            List<Object> arguments = List.of(
                    customer,
                    customer.lines,
                    session.find(Customer.class, 2L).lines,
                    new Request(customer.getLines()),
                    session.getReference(Customer.class, 3L),
                    List.of(session.getReference(Customer.class, 4L)),
                    session.find(Orders.CONTRACT, 1L),
                    session.getReference(Orders.CONTRACT, 2L));
            assertThat(Orders.queriesOf(() -> {
                        arguments.forEach(counting::run);
                        arguments.forEach(counting::run);
                    }))
                    .isZero();
            assertThat(plain.runs).isEqualTo(arguments.size());
        });
    }

    @Test
    void loadedProxyIsItsEntityAndUnloadedOnesCountByRow() {
        assertThat(counting.run(Orders.detached(Customer.class, 1L))).isOne();
        Orders.inSession(session -> {
            Customer proxy = session.getReference(Customer.class, 1L);
            Hibernate.initialize(proxy);
            assertThat(counting.run(proxy)).isOne();
        });
        assertThat(counting.run(Orders.unloaded(Customer.class, 2L))).isEqualTo(2);
        assertThat(counting.run(Orders.unloaded(Customer.class, 2L))).isEqualTo(2);
        assertThat(counting.run(Orders.unloaded(Customer.class, 3L))).isEqualTo(3);
    }

    @Test
    void methodThatLoadsItsArgumentStillRunsOnce() {
        plain.body = argument -> ((Customer) argument).getLines().size();
        Orders.inSession(session -> {
            Customer proxy = session.getReference(Customer.class, 1L);
            assertThat(counting.run(proxy)).isOne();
            assertThat(counting.run(proxy)).isOne();
            ((Customer) Hibernate.unproxy(proxy)).lines.clear();
            assertThat(counting.run(proxy)).isEqualTo(2);
        });
    }

    @Test
    void additionToUnloadedCollectionIsAChange() {
        Orders.inSession(session -> {
            Customer customer = session.find(Customer.class, 1L);
            counting.run(customer);
            customer.lines.add(new Line());
            assertThat(Hibernate.isInitialized(customer.lines)).isFalse();
            assertThat(counting.run(customer)).isEqualTo(2);
        });
    }

    @Test
    void twoStatesOfOneRowAreToldApart() {
        Customer before = Orders.detached(Customer.class, 1L);
        Customer after = Orders.detached(Customer.class, 1L);
        after.name = "renamed";
        assertThat(counting.run(List.of(before, after))).isOne();
        assertThat(counting.run(List.of(after, before))).isEqualTo(2);
        assertThat(counting.run(List.of(before, after))).isOne();
    }

    @Test
    void evictionByEntityOrProxyForgetsEveryStateOfThatRow() {
        Customer customer = Orders.detached(Customer.class, 1L);
        Customer other = Orders.detached(Customer.class, 2L);
        counting.run(other);
        counting.run(customer);
        memos.evict(counting, "run", Orders.unloaded(Customer.class, 1L));
        assertThat(counting.run(customer)).isEqualTo(3);
        assertThat(counting.run(other)).isOne();
    }

    @Test
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void denseGraphOfEntitiesIsCopiedOnce() {
        Orders.inSession(session -> {
            Customer first = session.find(Customer.class, 1L);
            first.friends.forEach(friend -> Hibernate.initialize(friend.friends));
            assertThat(counting.run(first)).isOne();
            assertThat(counting.run(first)).isOne();
            session.find(Customer.class, (long) Orders.CUSTOMERS).name = "renamed";
            assertThat(counting.run(first)).isEqualTo(2);
        });
    }

    /** Equal by user and secret. The note is content that {@code equals} leaves out. */
    static final class Login {
        final String user = "ada";
        transient String secret;
        transient Object scratch;
        String note;

        Login(String secret) {
            this.secret = secret;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Login that && user.equals(that.user) && Objects.equals(secret, that.secret);
        }

        @Override
        public int hashCode() {
            return user.hashCode();
        }
    }

    @Test
    void transientFieldCountsOnlyIfEqualsNeedsIt() {
        Login scribbled = new Login(null);
        scribbled.scratch = new Thread();
        assertThat(counting.run(new Login(null))).isOne();
        assertThat(counting.run(scribbled)).isOne();
        assertThat(counting.run(new Login("right"))).isEqualTo(2);
        assertThat(counting.run(new Login("wrong"))).isEqualTo(3);
        scribbled.note = "changed";
        assertThat(counting.run(scribbled)).isEqualTo(4);
    }

    @Test
    void argumentThatFailsWhenReadIsPassedOnAndNotRemembered() {
        Customer detached = Orders.detached(Customer.class, 1L);
        List<Line> view = new AbstractList<>() {
            @Override
            public Line get(int index) {
                return detached.lines.get(index);
            }

            @Override
            public int size() {
                return detached.lines.size();
            }
        };
        assertThat(counting.run(view)).isOne();
        assertThat(counting.run(view)).isEqualTo(2);
        assertThat(logs.warnings()).singleElement().asString().contains("LazyInitializationException");
    }
}
