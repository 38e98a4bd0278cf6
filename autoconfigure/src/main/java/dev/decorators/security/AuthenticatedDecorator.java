package dev.decorators.security;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

final class AuthenticatedDecorator implements Decorator<Authenticated> {

    private final SingletonSupplier<Guards> guards;

    AuthenticatedDecorator(ConfigurableListableBeanFactory beans) {
        this.guards = SingletonSupplier.of(() -> guardsIn(beans));
    }

    @Override
    public Invoker decorate(Authenticated annotation, DecoratedMethod method, Invoker next) {
        if (Stream.of(annotation.roles(), annotation.authorities())
                .flatMap(Stream::of)
                .anyMatch(String::isBlank)) {
            throw new CannotDecorateException("a role or an authority is blank", "Name it, or leave it out.");
        }
        return guards.obtain().guard(annotation, method, next);
    }

    /** Made up for if everybody who passes the caller's guards would pass this one. */
    @Override
    public boolean isMadeUpFor(Authenticated annotation, DecoratedMethod method, SelfCall call) {
        List<Authenticated> passed = call.decorators(Authenticated.class);
        return !passed.isEmpty() && guards.obtain().rights().follow(annotation, passed);
    }

    private static Guards guardsIn(ConfigurableListableBeanFactory beans) {
        Denials denials = new Denials(beans);
        CallerSource source = beans.getBeanProvider(CallerSource.class).getIfAvailable();
        if (source != null) {
            return new CallerSourceGuards(source, denials);
        }
        if (ClassUtils.isPresent(
                "org.springframework.security.core.context.SecurityContextHolder", beans.getBeanClassLoader())) {
            return SpringSecurityGuards.of(beans, denials);
        }
        throw new CannotDecorateException(
                "nothing says who is calling: there is neither Spring Security nor a CallerSource bean",
                "Add spring-boot-starter-security, or declare a bean of type " + CallerSource.class.getName() + ".");
    }
}
