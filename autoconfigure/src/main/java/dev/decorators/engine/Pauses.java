package dev.decorators.engine;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.settings.Switches;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.MethodStack;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Pauses and resumes decorators while the application runs. Changes are kept as layers over what the properties say,
 * latest on top, so when one ends, the state under it shows again. A call only reads one volatile field.
 */
public final class Pauses implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Pauses.class);

    private final Lock lock = new ReentrantLock();
    private final Map<DecoratorType, Switches.State> refreshed = new HashMap<>();
    private final List<Layer> layers = new ArrayList<>();
    private final Set<Flag> flags = Collections.newSetFromMap(new WeakHashMap<>());
    private @Nullable ScheduledThreadPoolExecutor timer;

    /** A decorator's state on one method, or with no method, wherever no {@code match} says otherwise. */
    public Switches.State stateOf(DecoratorType type, @Nullable MethodStack method) {
        lock.lock();
        try {
            Switches.State state = refreshed.getOrDefault(type, type.initialState());
            for (Layer layer : layers) {
                if (layer.appliesTo(type, method)) {
                    state = state(layer.paused);
                }
            }
            return state;
        } finally {
            lock.unlock();
        }
    }

    /** The changes to a decorator that are in force, oldest first. */
    public List<Change> changesOf(DecoratorType type) {
        lock.lock();
        try {
            return layers.stream()
                    .filter(layer -> layer.type.equals(type))
                    .map(layer -> new Change(layer.paused, layer.match, layer.expires, reachOf(layer)))
                    .toList();
        } finally {
            lock.unlock();
        }
    }

    /**
     * Pauses or resumes an installed decorator that is not vital.
     *
     * @param match the methods concerned, or all
     * @param duration how long the change lasts, or for good
     */
    public void change(DecoratorType type, boolean paused, @Nullable Glob match, @Nullable Duration duration) {
        Layer layer = new Layer(type, paused, match);
        lock.lock();
        try {
            if (duration == null) {
                remove(earlier -> earlier.type.equals(type) && (match == null || match.equals(earlier.match)));
            } else {
                long nanos = TimeUnit.NANOSECONDS.convert(duration);
                layer.expires = Instant.now().plusNanos(nanos);
                layer.expiry = timer().schedule(() -> expire(layer), nanos, TimeUnit.NANOSECONDS);
            }
            layers.add(layer);
            update(type);
            LOG.info("{}{}, in {} place(s)", layer, duration == null ? "" : " for " + duration, reachOf(layer));
        } finally {
            lock.unlock();
        }
    }

    /** Drops every change to a decorator, which leaves it as its properties say. */
    public void reset(DecoratorType type) {
        lock.lock();
        try {
            int dropped = remove(layer -> layer.type.equals(type));
            if (dropped > 0) {
                update(type);
                LOG.info("Decorator '{}' is as its properties say again: {} change(s) dropped", type.name(), dropped);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Takes a new value of the property {@code paused} of an installed decorator that is not vital. */
    public void refresh(DecoratorType type, boolean paused) {
        lock.lock();
        try {
            if (refreshed.getOrDefault(type, type.initialState()) != state(paused)) {
                refreshed.put(type, state(paused));
                update(type);
                int above = changesOf(type).size();
                LOG.info(
                        "Decorator '{}' {} by its property{}",
                        type.name(),
                        paused ? "paused" : "resumed",
                        above == 0 ? "" : ", under " + above + " change(s) made through the endpoint");
            }
        } finally {
            lock.unlock();
        }
    }

    Invoker pausable(DecoratorType type, MethodStack method, Invoker decorated, Invoker next) {
        if (type.isVital() || decorated == next) {
            return decorated;
        }
        lock.lock();
        try {
            Flag flag = new Flag(type, method);
            update(flag);
            flags.add(flag);
            return new Gate(flag, decorated, next);
        } finally {
            lock.unlock();
        }
    }

    private void expire(Layer expired) {
        lock.lock();
        try {
            if (layers.remove(expired)) {
                update(expired.type);
                LOG.info("{}: expired, and the earlier state is back", expired);
            }
        } finally {
            lock.unlock();
        }
    }

    private int remove(Predicate<Layer> which) {
        List<Layer> removed = layers.stream().filter(which).toList();
        layers.removeIf(which);
        for (Layer layer : removed) {
            if (layer.expiry != null) {
                layer.expiry.cancel(false);
            }
        }
        return removed.size();
    }

    private void update(DecoratorType type) {
        flags.stream().filter(flag -> flag.type.equals(type)).forEach(this::update);
    }

    private void update(Flag flag) {
        flag.paused = stateOf(flag.type, flag.method) == Switches.State.PAUSED;
    }

    /** A method counts once, though it has a gate for each use of the decorator and for each stack made by hand. */
    private long reachOf(Layer layer) {
        return flags.stream()
                .filter(flag -> layer.appliesTo(flag.type, flag.method))
                .map(flag -> List.of(flag.method.type(), flag.method.method()))
                .distinct()
                .count();
    }

    private static Switches.State state(boolean paused) {
        return paused ? Switches.State.PAUSED : Switches.State.ACTIVE;
    }

    private ScheduledThreadPoolExecutor timer() {
        if (timer == null) {
            CustomizableThreadFactory threads = new CustomizableThreadFactory("decorators-pauses-");
            threads.setDaemon(true);
            timer = new ScheduledThreadPoolExecutor(1, threads);
            timer.setRemoveOnCancelPolicy(true);
        }
        return timer;
    }

    @Override
    public void close() {
        lock.lock();
        try {
            if (timer != null) {
                timer.shutdownNow();
            }
        } finally {
            lock.unlock();
        }
    }

    /**
     * A change that is in force.
     *
     * @param methods how many it reaches now, whether or not a later change lies over it
     */
    public record Change(
            boolean paused, @Nullable Glob match, @Nullable Instant expires, long methods) {}

    /** Compared by identity, since two equal requests expire at different times. */
    private static final class Layer {

        private final DecoratorType type;
        private final boolean paused;
        private final @Nullable Glob match;
        private @Nullable Instant expires;
        private @Nullable Future<?> expiry;

        Layer(DecoratorType type, boolean paused, @Nullable Glob match) {
            this.type = type;
            this.paused = paused;
            this.match = match;
        }

        boolean appliesTo(DecoratorType other, @Nullable MethodStack method) {
            return type.equals(other) && (match == null || (method != null && match.reaches(method)));
        }

        @Override
        public String toString() {
            return "Decorator '" + type.name() + "' " + (paused ? "paused" : "resumed")
                    + (match == null ? " everywhere" : " on '" + match.pattern() + "'");
        }
    }

    /** What changes in a gate. Compared by identity, and forgotten once its gate is. */
    private static final class Flag {

        private final DecoratorType type;
        private final MethodStack method;
        private volatile boolean paused;

        Flag(DecoratorType type, MethodStack method) {
            this.type = type;
            this.method = method;
        }
    }

    /** A record, since the JIT takes a record's fields for constants and so can inline the whole chain. */
    private record Gate(Flag flag, Invoker decorated, Invoker next) implements Invoker {

        @Override
        public @Nullable Object invoke(Call call) throws Throwable {
            return flag.paused ? next.invoke(call) : decorated.invoke(call);
        }
    }
}
