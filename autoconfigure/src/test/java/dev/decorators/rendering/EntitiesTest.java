package dev.decorators.rendering;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.toolkit.Orders;
import dev.decorators.toolkit.Orders.Customer;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Transient;
import java.util.List;
import org.junit.jupiter.api.Test;

class EntitiesTest {

    @MappedSuperclass
    static class Stored {
        @Id
        long id = 7;
    }

    @Entity(name = "Person")
    static class Person extends Stored {
        String login = "ada";
        String resetKey = "Eh30UoPfVrzxqZvt2N3t";
        String iban = "DE89370400440532013000";

        @Transient
        Object lazy;

        String getLogin() {
            return login;
        }

        @Override
        public String toString() {
            return "Person{login='" + getLogin() + "'}";
        }
    }

    @Entity(name = "Plain")
    static class Plain extends Stored {
        String iban = "DE89370400440532013000";
    }

    @Entity(name = "ResetToken")
    static class ResetToken {
        @Id
        String id = "abc";
    }

    @Test
    void entityShowsItsIdFirstAndThenItsOwnText() {
        Person person = new Person();
        assertThat(Lines.of(List.of(person, new Plain(), new ResetToken())))
                .isEqualTo("[Person{id=7, login='ada'}, Plain[id=7], ResetToken[id=***]]");
        assertThat(Lines.DEFAULT.forCallWith(person, null).result("/reset/" + person.resetKey))
                .isEqualTo("\"/reset/***\"");
        person.login = "a".repeat(500);
        assertThat(Lines.of(person)).startsWith("Person{id=7, login='aaa");
    }

    static class Document {
        @org.springframework.data.annotation.Id
        String id = "d-1";

        @Column(name = "password_hash")
        String stored = "abc";

        @Override
        public String toString() {
            return "with " + stored;
        }
    }

    @Test
    void springDataIdAndColumnNameCountToo() {
        assertThat(Lines.of(new Document())).isEqualTo("Document[id=\"d-1\", with ***]");
    }

    record Greeting(Customer customer) {
        @Override
        public String toString() {
            return "Hello, you with " + customer.getLines().size();
        }
    }

    @Test
    void toStringIsCalledOnlyIfItTouchesNothingLazy() {
        Orders.inSession(session -> {
            Customer loaded = session.find(Customer.class, 2L);
            Customer proxy = session.getReference(Customer.class, 3L);
            Object enhanced = session.find(Orders.CONTRACT, 1L);
            Person person = new Person();
            person.lazy = loaded.lines;
            assertThat(Orders.queriesOf(() -> assertThat(
                                    Lines.of(List.of(loaded, proxy, enhanced, person, new Greeting(loaded))))
                            .isEqualTo("[Customer[id=2, lines=<not loaded>], Customer[id=3],"
                                    + " Contract[id=1, text=<not loaded>], Person{id=7, login='ada'}, Greeting]")))
                    .isZero();

            assertThat(proxy.getLines()).isEmpty();
            assertThat(Orders.queriesOf(() -> assertThat(Lines.of(proxy)).isEqualTo("Customer[id=3, customer 30]")))
                    .isZero();
        });
    }
}
