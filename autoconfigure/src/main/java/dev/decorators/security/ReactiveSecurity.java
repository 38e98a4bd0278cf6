package dev.decorators.security;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ReactiveAuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.ReactiveSecurityContextHolderThreadLocalAccessor;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.ContextView;

/** Spring Security's callers where Reactor carries them. Apart, because Reactor is optional. */
final class ReactiveSecurity {

    private static final Logger LOG = LoggerFactory.getLogger(ReactiveSecurity.class);
    private static final String CURE = "Return a Mono or a Flux, or add io.micrometer:context-propagation and set"
            + " spring.reactor.context-propagation=auto.";
    private static final boolean CAN_PROPAGATE = SecurityBeans.isPresent("io.micrometer.context.ThreadLocalAccessor");
    private static final List<String> HANDLERS = List.of(
            "org.springframework.web.bind.annotation.RequestMapping",
            "org.springframework.web.service.annotation.HttpExchange");

    private final Holder holder;
    private final @Nullable WebFluxRefusals refusals;
    private final @Nullable ReactiveAuthorizationManager<MethodInvocation> further;
    private final boolean threadsCount;
    private final boolean propagates;

    ReactiveSecurity(
            ConfigurableListableBeanFactory factory,
            SecurityBeans beans,
            Holder holder,
            boolean servlet,
            boolean webFlux) {
        this.holder = holder;
        // Spring MVC would answer with a refusal's status ahead of the filters.
        this.refusals = servlet ? null : new WebFluxRefusals(factory);
        this.threadsCount = servlet || !(webFlux || factory.containsBean("_reactiveMethodSecurityConfiguration"));
        String mode =
                factory.getBean("environment", Environment.class).getProperty("spring.reactor.context-propagation");
        this.propagates =
                CAN_PROPAGATE && ("auto".equalsIgnoreCase(mode) || Hooks.isAutomaticContextPropagationEnabled());
        ReactiveAuthorizationManager<MethodInvocation> granting = new Granting();
        ReactiveAuthorizationManager<MethodInvocation> processed =
                beans.postProcess("preAuthorizePostProcessor", granting);
        this.further = processed == granting ? null : processed;
    }

    Invoker guard(Admission admission, Invoker next) {
        return ReactiveGuard.of(new Authentications(admission), admission.method(), next);
    }

    /** A method of a WebFlux application that has no subscriber. It sees a request's caller only if Reactor propagates. */
    Invoker guardBlocking(Admission admission, Invoker next) {
        DecoratedMethod method = admission.method();
        boolean blind = !propagates && holder.declared() == null;
        if (blind && isHandler(method)) {
            method.reportMisuse(
                    "refuses everybody: WebFlux keeps the caller in the subscriber's context, and this handler has no subscriber",
                    CURE);
        }
        // Any other method may be meant for threads that have a caller of their own, which only a call can show.
        AtomicBoolean explained = new AtomicBoolean(!blind || isHandler(method));
        return call -> {
            Mono<SecurityContext> ofRequest =
                    CAN_PROPAGATE && Hooks.isAutomaticContextPropagationEnabled() ? Propagated.context() : null;
            Authentication caller = holder.current();
            if (caller == null && ofRequest == null && !explained.getAndSet(true)) {
                LOG.warn(
                        "@Authenticated on {} found no caller. If it is called for a WebFlux request, it cannot see"
                                + " that request's caller, because it has no subscriber. {}",
                        method.name(),
                        CURE);
            }
            try {
                admission.admit(caller == null && ofRequest != null ? callerIn(ofRequest) : caller, call);
            } catch (RuntimeException refusal) {
                throw translated(refusal, ofRequest != null);
            }
            return next.invoke(call);
        };
    }

    private Throwable translated(Throwable refusal, boolean inRequest) {
        return refusals == null ? refusal : refusals.translate(refusal, inRequest);
    }

    /** By the time of a handler the filters have loaded the session. If not, an event loop still must not wait. */
    private static @Nullable Authentication callerIn(Mono<SecurityContext> context) {
        CompletableFuture<@Nullable SecurityContext> loading = context.toFuture();
        if (Schedulers.isInNonBlockingThread() && loading.cancel(false)) {
            return null;
        }
        SecurityContext loaded = loading.join();
        return loaded == null ? null : loaded.getAuthentication();
    }

    private static boolean isHandler(DecoratedMethod method) {
        return AnnotatedElementUtils.hasAnnotation(method.type(), Controller.class)
                && method.declarations().stream()
                        .map(MergedAnnotations::from)
                        .anyMatch(annotations -> HANDLERS.stream().anyMatch(annotations::isPresent));
    }

    private final class Authentications implements ReactiveGuard.Callers<Authentication> {

        private final Admission admission;

        Authentications(Admission admission) {
            this.admission = admission;
        }

        @Override
        public @Nullable Authentication onThisThread() {
            return threadsCount ? holder.current() : null;
        }

        @Override
        public boolean isUpToContext(Function<Object, @Nullable Object> context) {
            return !threadsCount || context.apply(SecurityContext.class) != null;
        }

        @Override
        public Mono<Authentication> namedIn(ContextView context) {
            return ReactiveSecurityContextHolder.getContext()
                    .flatMap(named -> Mono.justOrEmpty(named.getAuthentication()));
        }

        /** The key is that of Spring Security's accessor, with which Spring MVC fills the context. */
        @Override
        public @Nullable Authentication propagatedIn(Function<Object, @Nullable Object> context) {
            return context.apply(SecurityContext.class.getName()) instanceof SecurityContext copied
                    ? copied.getAuthentication()
                    : null;
        }

        @Override
        public Mono<Void> admit(@Nullable Authentication caller, Call call, ContextView context) {
            return Mono.defer(() -> {
                        if (caller == null && !threadsCount) {
                            // Reactive method security takes an empty context for the anonymous.
                            throw admission.anonymous();
                        }
                        admission.admit(caller, call);
                        return askFurther(requireNonNull(caller), call);
                    })
                    .onErrorMap(refusal -> translated(refusal, context.hasKey(SecurityContext.class)));
        }

        @Override
        public AutoCloseable lendThread(Authentication caller) {
            return holder.lend(caller);
        }

        private Mono<Void> askFurther(Authentication caller, Call call) {
            return further == null
                    ? Mono.empty()
                    : further.authorize(Mono.just(caller), admission.invocationOf(call))
                            .defaultIfEmpty(new AuthorizationDecision(false))
                            .filter(result -> !result.isGranted())
                            .flatMap(result -> Mono.error(admission.refusal(caller, result)));
        }
    }

    /** What the application's reactive post-processor wraps. It is asked once the caller has been let in otherwise. */
    private static final class Granting implements ReactiveAuthorizationManager<MethodInvocation> {

        @Override
        public Mono<AuthorizationResult> authorize(Mono<Authentication> caller, MethodInvocation invocation) {
            return check(caller, invocation).cast(AuthorizationResult.class);
        }

        /** The method that Spring Security 6 declares, in its erased form. */
        public Mono<AuthorizationDecision> check(Mono<Authentication> caller, Object invocation) {
            return caller.thenReturn(new AuthorizationDecision(true));
        }
    }

    /** Apart, because context-propagation is optional. */
    private static final class Propagated {

        static @Nullable Mono<SecurityContext> context() {
            return new ReactiveSecurityContextHolderThreadLocalAccessor().getValue();
        }
    }
}
