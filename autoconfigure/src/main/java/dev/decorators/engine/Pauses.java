package dev.decorators.engine;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.settings.Switches;
import dev.decorators.stack.DecoratorType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/**
 * Pauses and resumes decorators while the application runs. Changes are kept as layers, latest on top, so when one
 * expires, the state under it shows again. A call only reads one volatile field.
 */
public final class Pauses implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Pauses.class);

    private final Lock lock = new ReentrantLock();
    private final List<Change> changes = new ArrayList<>();
    private final Set<Flag> flags = Collections.newSetFromMap(new WeakHashMap<>());
    private @Nullable ScheduledThreadPoolExecutor timer;

    /** A decorator's state on one method, or with no method, wherever no {@code match} says otherwise. */
    public Switches.State stateOf(DecoratorType type, @Nullable String method) {
        lock.lock();
        try {
            Switches.State state = type.initialState();
            for (Change change : changes) {
                if (change.appliesTo(type, method)) {
                    state = change.paused ? Switches.State.PAUSED : Switches.State.ACTIVE;
                }
            }
            return state;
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
        Change change = new Change(type, paused, match);
        lock.lock();
        try {
            if (duration == null) {
                changes.removeIf(
                        earlier -> earlier.type.equals(type) && (match == null || match.equals(earlier.match)));
            } else {
                timer().schedule(() -> expire(change), TimeUnit.NANOSECONDS.convert(duration), TimeUnit.NANOSECONDS);
            }
            changes.add(change);
            long methods = apply(change);
            LOG.info("{}{}, in {} place(s)", change, duration == null ? "" : " for " + duration, methods);
        } finally {
            lock.unlock();
        }
    }

    Invoker pausable(DecoratorType type, String method, Invoker decorated, Invoker next) {
        if (type.isVital() || decorated == next) {
            return decorated;
        }
        lock.lock();
        try {
            Flag flag = new Flag(type, method);
            flag.follow(stateOf(type, method));
            flags.add(flag);
            return new Gate(flag, decorated, next);
        } finally {
            lock.unlock();
        }
    }

    private void expire(Change change) {
        lock.lock();
        try {
            if (changes.remove(change)) {
                apply(change);
                LOG.info("{}: expired, and the earlier state is back", change);
            }
        } finally {
            lock.unlock();
        }
    }

    private long apply(Change change) {
        List<Flag> affected = flags.stream()
                .filter(flag -> change.appliesTo(flag.type, flag.method))
                .toList();
        affected.forEach(flag -> flag.follow(stateOf(flag.type, flag.method)));
        return affected.size();
    }

    private ScheduledThreadPoolExecutor timer() {
        if (timer == null) {
            CustomizableThreadFactory threads = new CustomizableThreadFactory("decorators-pauses-");
            threads.setDaemon(true);
            timer = new ScheduledThreadPoolExecutor(1, threads);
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

    /** Compared by identity, since two equal requests expire at different times. */
    private static final class Change {

        private final DecoratorType type;
        private final boolean paused;
        private final @Nullable Glob match;

        Change(DecoratorType type, boolean paused, @Nullable Glob match) {
            this.type = type;
            this.paused = paused;
            this.match = match;
        }

        boolean appliesTo(DecoratorType other, @Nullable String method) {
            return type.equals(other) && (match == null || (method != null && match.matches(method)));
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
        private final String method;
        private volatile boolean paused;

        Flag(DecoratorType type, String method) {
            this.type = type;
            this.method = method;
        }

        void follow(Switches.State state) {
            paused = state == Switches.State.PAUSED;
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
