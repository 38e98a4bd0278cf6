package dev.decorators.security;

import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import java.util.function.BiPredicate;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.function.SingletonSupplier;

/** Guards that ask Spring Security, as the application has configured it for {@code @PreAuthorize}. */
final class SpringSecurityGuards implements Guards {

    private final ConfigurableListableBeanFactory factory;
    private final SecurityBeans beans;
    private final Denials denials;
    private final Policy policy;
    private final Holder holder;
    private final @Nullable AuthenticationTrustResolver trust;
    private final @Nullable AuthorizationEventPublisher events;
    private final SingletonSupplier<ReactiveSecurity> reactive;
    private final boolean webFlux;

    private SpringSecurityGuards(ConfigurableListableBeanFactory factory, Denials denials) {
        this.factory = factory;
        this.beans = new SecurityBeans(factory);
        this.denials = denials;
        this.policy = Policy.of(beans);
        this.holder = new Holder(beans.find("securityContextHolderStrategy", SecurityContextHolderStrategy.class)
                .orElse(null));
        this.trust =
                beans.find("trustResolver", AuthenticationTrustResolver.class).orElse(null);
        this.events = beans.find("publisher", AuthorizationEventPublisher.class).orElse(null);
        boolean servlet = factory.getRegisteredScope("session") != null;
        this.webFlux = !servlet && factory.containsBean("webHandler");
        this.reactive = SingletonSupplier.of(() -> new ReactiveSecurity(factory, beans, holder, servlet, webFlux));
    }

    static Guards of(ConfigurableListableBeanFactory factory, Denials denials) {
        return new SpringSecurityGuards(factory, denials);
    }

    @Override
    public Invoker guard(Authenticated annotation, DecoratedMethod method, Invoker next) {
        beans.reportUndecided(method);
        DenialHandler handler = DenialHandler.of(method, factory);
        Admission admission = admission(annotation, method, handler != null);
        Invoker guarded = guard(admission, next);
        return handler == null ? guarded : handler.round(guarded, admission);
    }

    private Invoker guard(Admission admission, Invoker next) {
        if (admission.method().outcome().kind().isReactive()) {
            return reactive.obtain().guard(admission, next);
        }
        return webFlux ? reactive.obtain().guardBlocking(admission, next) : blocking(holder, admission, next);
    }

    @Override
    public Rights rights() {
        return policy.rights();
    }

    private static Invoker blocking(Holder holder, Admission admission, Invoker next) {
        return call -> {
            admission.admit(holder.current(), call);
            return next.invoke(call);
        };
    }

    private Admission admission(Authenticated annotation, DecoratedMethod method, boolean answered) {
        BiPredicate<Authentication, MethodInvocation> rule = policy.ruleFor(annotation);
        AuthenticationTrustResolver declared = trust;
        AuthorizationManager<MethodInvocation> own = new Admission.Rule(
                declared == null ? rule : rule.and((caller, invocation) -> declared.isAuthenticated(caller)));
        AuthorizationManager<MethodInvocation> manager = beans.postProcess("preAuthorizeProcessor", own);
        boolean unheard = manager == own && events == null && declared == null;
        return new Admission(
                unheard && policy instanceof DefaultPolicy defaults ? defaults.callersOf(annotation) : caller -> false,
                manager,
                events,
                declared != null ? declared : DefaultPolicy.TRUST,
                answered,
                method,
                denials);
    }
}
