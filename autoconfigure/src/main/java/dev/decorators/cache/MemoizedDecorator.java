package dev.decorators.cache;

import dev.decorators.Call;
import dev.decorators.CannotDecorateException;
import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import dev.decorators.SelfCall;
import dev.decorators.toolkit.Durations;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.InputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

final class MemoizedDecorator implements Decorator<Memoized> {

    static final String CAFFEINE = "com.github.benmanes.caffeine.cache.Caffeine";

    private static final Logger LOG = LoggerFactory.getLogger(MemoizedDecorator.class);
    private static final List<Class<?>> USED_UP =
            List.of(BaseStream.class, Iterator.class, InputStream.class, Reader.class);

    private final ConfigurableListableBeanFactory beans;
    private final Memos memos;
    private final Collaborator<MeterRegistry> registry;
    private final Map<String, Hits> hitsByName = new ConcurrentHashMap<>();

    MemoizedDecorator(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.memos = beans.getBeanProvider(Memos.class).getIfAvailable(Memos::new);
        this.registry = new Collaborator<>(beans, MeterRegistry.class);
    }

    @Override
    public Invoker decorate(Memoized annotation, DecoratedMethod method, Invoker next) {
        if (!ClassUtils.isPresent(CAFFEINE, beans.getBeanClassLoader())) {
            throw new CannotDecorateException(
                    "Caffeine is not on the class path", "Add the dependency com.github.ben-manes.caffeine:caffeine.");
        }
        Outcome outcome = method.outcome();
        requireKeepable(outcome.valueType());
        long maxSize = annotation.maxSize();
        if (maxSize < 1) {
            throw new CannotDecorateException("maxSize is " + maxSize, "Give a positive number of results to keep.");
        }
        Duration ttl = annotation.ttl().isEmpty() ? null : Durations.positive("ttl", annotation.ttl());
        Hits hits = hitsByName.computeIfAbsent(method.name(), name -> new Hits(registry, name));
        hits.register();
        AtomicBoolean warned = new AtomicBoolean();
        Object slot = new Object();
        Invoker remembering = outcome.around(next, (call, proceed) -> {
            Object key = Snapshot.of(call);
            if (key instanceof Snapshot.Impossible impossible) {
                if (warned.compareAndSet(false, true)) {
                    LOG.warn(
                            "@Memoized on {} does not remember some calls, because {}. Pass values or ids instead.",
                            method.name(),
                            impossible.reason());
                }
                hits.count(false);
                return proceed.get();
            }
            return call.instanceState(slot, () -> memo(call, method, maxSize, ttl))
                    .get(key, call, proceed, hits);
        });
        return Handouts.protect(method, remembering);
    }

    /** The caller's own memo holds other results, so the callee would run every time. */
    @Override
    public boolean isMadeUpFor(Memoized annotation, DecoratedMethod method, SelfCall call) {
        return false;
    }

    private Memo memo(Call call, DecoratedMethod method, long maxSize, @Nullable Duration ttl) {
        boolean blocking = method.outcome().kind() == Outcome.Kind.IMMEDIATE;
        Memo memo = new Memo(
                Memo.ownerOf(call.target()), method.method().getName(), () -> new Results(maxSize, ttl, blocking));
        memos.add(memo);
        return memo;
    }

    private static void requireKeepable(Class<?> type) {
        if (type == void.class) {
            throw new CannotDecorateException(
                    "the method is void, so there is nothing to remember", "Return a value, or remove the annotation.");
        }
        if (USED_UP.stream().anyMatch(once -> once.isAssignableFrom(type))) {
            throw new CannotDecorateException(
                    "a " + type.getSimpleName() + " can be read only once", "Return a list or an array instead.");
        }
    }
}
