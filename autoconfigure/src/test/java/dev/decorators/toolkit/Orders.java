package dev.decorators.toolkit;

import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.boot.registry.BootstrapServiceRegistryBuilder;
import org.hibernate.bytecode.enhance.spi.DefaultEnhancementContext;
import org.hibernate.bytecode.internal.bytebuddy.BytecodeProviderImpl;
import org.hibernate.cfg.Configuration;
import org.springframework.core.OverridingClassLoader;
import org.springframework.util.ClassUtils;

/** A small model on a real Hibernate and H2, shared by the tests of lazy state. Tests leave its rows as they are. */
public final class Orders {

    public static final int CUSTOMERS = 40;

    /** {@link Contract} as Hibernate's build plugin would leave it, in a loader of its own. */
    public static final Class<?> CONTRACT = enhanced(Contract.class);

    private static final SessionFactory SESSIONS = start();

    private Orders() {}

    /** Its {@code equals}, {@code hashCode} and {@code toString} read lazy state, as generated ones do. */
    @Entity(name = "Customer")
    public static class Customer {
        @Id
        public Long id;

        public String name;

        @OneToMany(mappedBy = "customer")
        public List<Line> lines = new ArrayList<>();

        @ManyToMany
        public List<Customer> friends = new ArrayList<>();

        public Long getId() {
            return id;
        }

        public String getName() {
            return name;
        }

        public List<Line> getLines() {
            return Collections.unmodifiableList(lines);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Customer that && List.copyOf(lines).equals(that.getLines());
        }

        @Override
        public int hashCode() {
            return Objects.hash(id, lines.size());
        }

        @Override
        public String toString() {
            return name + lines.size();
        }
    }

    @Entity(name = "Regular")
    public static class Regular extends Customer {}

    @Entity(name = "Line")
    @IdClass(LineId.class)
    public static class Line {
        @Id
        public int sheet;

        @Id
        public int place;

        @ManyToOne(fetch = FetchType.LAZY)
        public Customer customer;
    }

    public record LineId(int sheet, int place) implements Serializable {}

    /** Has its id on the getter. */
    @Entity(name = "Coupon")
    public static class Coupon {
        private String code;

        @Id
        public String getCode() {
            return code;
        }

        public void setCode(String code) {
            this.code = code;
        }
    }

    public static SessionFactory sessions() {
        return SESSIONS;
    }

    public static void inSession(Consumer<Session> work) {
        SESSIONS.inSession(work);
    }

    public static <T> T detached(Class<T> type, Object id) {
        return SESSIONS.fromSession(session -> session.find(type, id));
    }

    public static <T> T unloaded(Class<T> type, Object id) {
        return SESSIONS.fromSession(session -> session.getReference(type, id));
    }

    /** How many statements the work ran. */
    public static long queriesOf(Runnable work) {
        long before = SESSIONS.getStatistics().getPrepareStatementCount();
        work.run();
        return SESSIONS.getStatistics().getPrepareStatementCount() - before;
    }

    /** Customer 1 is a regular with one line, and everybody is everybody's friend. */
    private static SessionFactory start() {
        SessionFactory sessions = new Configuration(new BootstrapServiceRegistryBuilder()
                        .applyClassLoader(CONTRACT.getClassLoader())
                        .build())
                .addAnnotatedClasses(Customer.class, Regular.class, Line.class, Coupon.class, CONTRACT)
                .setProperty("hibernate.connection.url", "jdbc:h2:mem:lazy-orders;DB_CLOSE_DELAY=-1")
                .setProperty("hibernate.hbm2ddl.auto", "create")
                .setProperty("hibernate.generate_statistics", "true")
                .setProperty("hibernate.session.events.log", "false")
                .setProperty("jakarta.persistence.validation.mode", "none")
                // The strict setting: even the getter of its id loads a proxy.
                .setProperty("hibernate.jpa.compliance.proxy", "true")
                .buildSessionFactory();
        sessions.inTransaction(session -> {
            List<Customer> all = new ArrayList<>();
            for (long id = 1; id <= CUSTOMERS; id++) {
                Customer customer = id == 1 ? new Regular() : new Customer();
                customer.id = id;
                customer.name = "customer " + id;
                session.persist(customer);
                all.add(customer);
            }
            all.forEach(customer -> customer.friends.addAll(all));
            Line line = new Line();
            line.sheet = 1;
            line.place = 2;
            line.customer = all.get(0);
            session.persist(line);
            Coupon coupon = new Coupon();
            coupon.setCode("TEA");
            session.persist(coupon);
            session.createNativeMutationQuery(
                            "insert into Contract(id, title, text) values (1, 'a', 'small print'), (2, 'b', '')")
                    .executeUpdate();
        });
        return sessions;
    }

    private static Class<?> enhanced(Class<?> type) {
        ClassLoader loader = new OverridingClassLoader(type.getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.equals(type.getName());
            }

            @Override
            protected byte[] transformIfNecessary(String name, byte[] bytes) {
                return new BytecodeProviderImpl()
                        .getEnhancer(new DefaultEnhancementContext())
                        .enhance(name, bytes);
            }
        };
        return ClassUtils.resolveClassName(type.getName(), loader);
    }
}
