package dev.decorators.security;

import dev.decorators.CannotDecorateException;
import dev.decorators.Collaborator;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.Outcome;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

final class AuthenticatedDecorator implements Decorator<Authenticated> {

    private static final Logger LOG = LoggerFactory.getLogger(AuthenticatedDecorator.class);

    private final SingletonSupplier<Identities<?>> identities;
    private final Collaborator<MeterRegistry> registry;
    private final AtomicBoolean faultReported = new AtomicBoolean();

    AuthenticatedDecorator(ConfigurableListableBeanFactory beans) {
        this.identities = SingletonSupplier.of(() -> identitiesIn(beans));
        this.registry = new Collaborator<>(beans, MeterRegistry.class);
    }

    @Override
    public Invoker decorate(Authenticated annotation, DecoratedMethod method, Invoker next) {
        if (Stream.of(annotation.roles(), annotation.authorities())
                .flatMap(Stream::of)
                .anyMatch(String::isBlank)) {
            throw new CannotDecorateException("a role or an authority is blank", "Name it, or leave it out.");
        }
        return guard(identities.obtain(), annotation, method, next);
    }

    private <I> Invoker guard(Identities<I> source, Authenticated annotation, DecoratedMethod method, Invoker next) {
        Set<String> roles =
                Stream.of(annotation.roles()).flatMap(source::authoritiesFor).collect(Collectors.toSet());
        Set<String> authorities = new HashSet<>(List.of(annotation.authorities()));
        Consumer<@Nullable I> decide = caller -> {
            if (caller == null || !source.isSignedIn(caller)) {
                count(method, "unauthenticated");
                throw source.unauthenticated(method.name() + " needs a caller who is signed in");
            }
            if ((!roles.isEmpty() && !source.holdsAny(caller, roles))
                    || (!authorities.isEmpty() && !source.holdsAny(caller, authorities))) {
                count(method, "forbidden");
                throw source.forbidden(method.name() + " needs rights that the caller lacks");
            }
        };
        Outcome outcome = method.outcome();
        if (outcome.kind().isReactive()) {
            return outcome.guard(next, call -> source.ofSubscriber(decide));
        }
        return call -> {
            decide.accept(source.current());
            return next.invoke(call);
        };
    }

    private void count(DecoratedMethod method, String reason) {
        try {
            MeterRegistry meters = registry.ifReady();
            if (meters != null) {
                Counter.builder("decorators.denied")
                        .description("Calls refused by @Authenticated")
                        .tags(
                                "class",
                                method.type().getName(),
                                "method",
                                method.method().getName(),
                                "reason",
                                reason)
                        .register(meters)
                        .increment();
            }
        } catch (RuntimeException fault) {
            if (faultReported.compareAndSet(false, true)) {
                LOG.warn("Refusals cannot be counted. Callers are refused all the same.", fault);
            }
        }
    }

    private static Identities<?> identitiesIn(BeanFactory beans) {
        CallerSource source = beans.getBeanProvider(CallerSource.class).getIfAvailable();
        if (source != null) {
            return new CallerIdentities(source);
        }
        ClassLoader loader = beans instanceof ConfigurableBeanFactory factory ? factory.getBeanClassLoader() : null;
        if (ClassUtils.isPresent("org.springframework.security.core.context.SecurityContextHolder", loader)) {
            return SpringSecurityIdentities.of(beans);
        }
        throw new CannotDecorateException(
                "nothing says who is calling: there is neither Spring Security nor a CallerSource bean",
                "Add spring-boot-starter-security, or declare a bean of type " + CallerSource.class.getName() + ".");
    }
}
