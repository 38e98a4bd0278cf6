package dev.decorators.benchmarks;

import java.util.List;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** One application under measurement. The names of the other side's begin with {@code PEER}. */
public enum Side {
    PEER_BARE_PROXY(Setups.BareProxy.class),
    PASS(Ours.PassThrough.class),
    PASS_WOVEN(Ours.PassThrough.class),
    PEER_PASS(Peers.PassThrough.class, Aspects.Passing.class),
    LOGGED_OFF(Ours.LoggedOff.class),
    LOGGED_PAUSED(Ours.LoggedOn.class),
    PEER_LOGGED_OFF(Peers.LoggedOff.class, Aspects.Logging.class),
    LOGGED_ON(Ours.LoggedOn.class),
    PEER_LOGGED_ON(Peers.LoggedOn.class),
    TIMED(Ours.Timing.class),
    PEER_HAND_TIMED(Setups.TimerByHand.class),
    PEER_TIMED(Peers.Timing.class, Setups.Timing.class),
    AUTHENTICATED(Ours.Guarded.class),
    PEER_AUTHENTICATED(Peers.Guarded.class, Setups.MethodSecurity.class),
    TRANSACTED(Ours.InTransaction.class, Setups.IdleTransactionManager.class),
    PEER_TRANSACTED(Peers.InTransaction.class, Setups.IdleTransactionManager.class, Setups.Transactions.class),
    STACKED(Ours.Stacked.class, Setups.IdleTransactionManager.class),
    PEER_STACKED(
            Peers.Stacked.class,
            Aspects.Logging.class,
            Setups.Timing.class,
            Setups.MethodSecurity.class,
            Setups.IdleTransactionManager.class,
            Setups.Transactions.class),
    MEMOIZED(Ours.Remembering.class),
    PEER_MEMOIZED(Peers.Remembering.class, Setups.Caching.class),
    ROTATION(Setups.IdleTransactionManager.class),
    PEER_ROTATION(
            Aspects.Passing.class,
            Aspects.Logging.class,
            Setups.Timing.class,
            Setups.MethodSecurity.class,
            Setups.IdleTransactionManager.class,
            Setups.Transactions.class);

    private final List<Class<?>> sources;

    Side(Class<?>... sources) {
        this.sources = List.of(sources);
    }

    Class<?>[] sources() {
        return sources.toArray(Class<?>[]::new);
    }

    boolean isOurs() {
        return !name().startsWith("PEER");
    }

    boolean rotates() {
        return this == ROTATION || this == PEER_ROTATION;
    }

    List<String> jvmOptions() {
        return switch (this) {
            case LOGGED_PAUSED -> List.of("-Ddecorators.logged.paused=true");
            case PASS_WOVEN -> List.of(Jars.agent(), "-Ddecorators.mode=weaving");
            case PEER_LOGGED_ON -> List.of(Jars.agent(), "-Dorg.aspectj.weaver.loadtime.configuration=jcabi-aop.xml");
            default -> List.of();
        };
    }

    /** Starts the application, with any generated beans besides the side's own. */
    ConfigurableApplicationContext start(List<Class<?>> more) {
        SpringApplicationBuilder application = new SpringApplicationBuilder(Application.class)
                .sources(sources())
                .sources(more.toArray(Class<?>[]::new));
        if (!isOurs()) {
            application.properties(
                    "spring.autoconfigure.exclude=dev.decorators.autoconfigure.DecoratorsAutoConfiguration,dev.decorators.cache.MemosAutoConfiguration");
        }
        return application.run();
    }

    @EnableAutoConfiguration
    static class Application {}
}
