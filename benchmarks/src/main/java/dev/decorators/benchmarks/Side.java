package dev.decorators.benchmarks;

import java.util.List;
import java.util.stream.Collectors;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;

/** One application under measurement. The names of the other side's begin with {@code PEER}. */
public enum Side {
    PEER_BARE_PROXY(Setups.BareProxy.class),
    PEER_HAND_SUBCLASS(Peers.HandSubclass.class),
    PASS(Ours.PassThrough.class),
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
    RETRIED(Ours.Retrying.class),
    PEER_RETRIED(Peers.Retrying.class, Setups.Retries.class),
    PEER_SPRING_RETRIED(Peers.SpringRetrying.class, Setups.SpringRetries.class),
    LIMITED(Ours.Limited.class, Awaiting.class),
    PEER_LIMITED(Peers.Limited.class, Awaiting.class, Setups.TimeLimits.class),
    OBSERVED(Ours.Observing.class),
    PEER_OBSERVED(Peers.Observing.class, Setups.Observing.class),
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

            case PEER_LOGGED_ON -> List.of(Jars.agent(), "-Dorg.aspectj.weaver.loadtime.configuration=jcabi-aop.xml");
            default -> List.of();
        };
    }

    /** Starts the application, with any generated beans besides the side's own. */
    ConfigurableApplicationContext start(Way way, List<Class<?>> more) {
        SpringApplicationBuilder application = new SpringApplicationBuilder(Application.class)
                .properties(way.property())
                .sources(sources())
                .sources(more.toArray(Class<?>[]::new));
        if (!isOurs()) {
            application.properties(ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                    .filter(name -> name.startsWith("dev.decorators."))
                    .collect(Collectors.joining(",", "spring.autoconfigure.exclude=", "")));
        }
        return application.run();
    }

    @EnableAutoConfiguration
    static class Application {}
}
