package dev.decorators.transaction;

import dev.decorators.Advice;
import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.SelfCall;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.EmbeddedValueResolver;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ApplicationEventPublisherAware;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.StringValueResolver;

final class TransactedDecorator implements Decorator<Transacted>, ApplicationEventPublisherAware, DisposableBean {

    private static final String POST_AUTHORIZE = "org.springframework.security.access.prepost.PostAuthorize";

    /** Spring Security's {@code AuthorizationInterceptorsOrder.POST_AUTHORIZE}. */
    private static final int POST_AUTHORIZE_ORDER = 500;

    private final Managers managers;
    private final Repositories repositories;
    private final StringValueResolver expressions;
    private final Endings endings = new Endings();
    private @Nullable ApplicationEventPublisher events;

    TransactedDecorator(ConfigurableListableBeanFactory beans) {
        this.managers = new Managers(beans);
        this.repositories = new Repositories(beans);
        this.expressions = new EmbeddedValueResolver(beans);
    }

    @Override
    public void setApplicationEventPublisher(ApplicationEventPublisher events) {
        this.events = events;
    }

    @Override
    public Invoker decorate(Transacted annotation, DecoratedMethod method, Invoker next) {
        if (annotation.timeout() < TransactionDefinition.TIMEOUT_DEFAULT) {
            throw new CannotDecorateException(
                    "timeout is " + annotation.timeout(), "Give a number of seconds, or -1 for the manager's default.");
        }
        Invoker chain = next;
        for (RollBackOnAnything attribute : inForce(annotation, method)) {
            chain = withManagers(attribute, method, chain);
            reportIfOutsideFragment(attribute, method);
            if (!attribute.isReadOnly() && commitsBeforeRefusal(method)) {
                method.reportMisuse(
                        "commits before @PostAuthorize can refuse the result, although the application has ordered"
                                + " Spring's transactions outside that check",
                        "Use @Transactional on this method, so that a refusal rolls it back.");
            }
        }
        managers.existing().forEach(endings::watch);
        return chain;
    }

    @Override
    public boolean isMadeUpFor(Transacted annotation, DecoratedMethod method, SelfCall call) {
        Class<?> type = method.type();
        if (!repositories.managersOf(type).isEmpty() && new Precedence(type, method.method()).oursIsNearer()) {
            // The repository's own interceptor takes over: see GivingWay.
            return true;
        }
        if (call.isOnAnotherThread()) {
            return inForce(annotation, method).stream().allMatch(Joining::needsNone);
        }
        boolean advised = hasTransaction(call.advice());
        List<TransactionAttribute> held = new ArrayList<>();
        call.decorators(Transacted.class).forEach(one -> held.addAll(inForce(one, type, call.caller(), advised)));
        TransactionAttribute springs = advised ? managers.springsAttribute(call.caller(), type) : null;
        if (springs != null) {
            held.add(springs);
        }
        return inForce(annotation, method).stream()
                .allMatch(wanted -> Joining.losesNothing(
                        wanted,
                        call.caller(),
                        held.stream()
                                .filter(one -> shareManager(wanted, method, one, call.caller()))
                                .toList()));
    }

    @Override
    public void destroy() {
        endings.close();
    }

    private void reportIfOutsideFragment(TransactionAttribute attribute, DecoratedMethod method) {
        Fragment fragment = repositories.fragmentOf(method.type(), method.method());
        String unsafe = fragment == null || Joining.needsNone(attribute) ? null : fragment.unsafeInTransaction();
        if (unsafe != null) {
            method.reportMisuse(
                    "begins its transaction before the call reaches " + unsafe + " on the repository's fragment,"
                            + " which is only safe outside one",
                    "Write @Transacted on the fragment's method, below " + unsafe + ".");
        }
    }

    private boolean commitsBeforeRefusal(DecoratedMethod method) {
        return managers.springsOrder() < POST_AUTHORIZE_ORDER
                && method.outerAdvice().stream().anyMatch(one -> one.kind() == Advice.Kind.SECURITY)
                && Stream.of(method.method(), method.type())
                        .anyMatch(place -> MergedAnnotations.from(place, SearchStrategy.TYPE_HIERARCHY)
                                .isPresent(POST_AUTHORIZE));
    }

    private List<RollBackOnAnything> inForce(Transacted annotation, DecoratedMethod method) {
        boolean advised = hasTransaction(method.outerAdvice()) || hasTransaction(method.innerAdvice());
        return inForce(annotation, method.type(), method.method(), advised);
    }

    /**
     * What a use of the annotation comes to on one method: nothing, where something nearer has the say.
     *
     * @param advised whether Spring's own transaction advice runs on the method
     */
    private List<RollBackOnAnything> inForce(Transacted annotation, Class<?> type, Method method, boolean advised) {
        Precedence precedence = new Precedence(type, method);
        boolean springDataDecides =
                repositories.hasDefaultsFor(type, method) && (precedence.isInherited() || annotation.readOnly());
        boolean springsRuns = advised || !repositories.managersOf(type).isEmpty();
        if (springDataDecides || (springsRuns && precedence.springsIsNearer())) {
            return List.of();
        }
        // An inherited method keeps what its own class says. Nor can the heir know that it only reads.
        boolean keepsItsOwn = precedence.isInherited()
                && (annotation.readOnly() || !precedence.nearest().isEmpty());
        List<Transacted> annotations =
                keepsItsOwn || precedence.isOutranked(annotation) ? precedence.nearest() : List.of(annotation);
        return annotations.stream()
                .map(one -> new RollBackOnAnything(one, type, method, expressions))
                .toList();
    }

    private Invoker withManagers(RollBackOnAnything attribute, DecoratedMethod method, Invoker next) {
        Class<?> type = method.type();
        Class<? extends TransactionManager> kind = kindFor(method);
        List<String> ofRepositories = new ArrayList<>(repositories.managersOf(type));
        boolean isRepository = !ofRepositories.isEmpty();
        ofRepositories.addAll(repositories.managersAbove(type, method.declarations()));
        if (ofRepositories.isEmpty() && managers.chosenPerCall()) {
            Map<TransactionManager, Invoker> routes = new ConcurrentHashMap<>();
            return call -> routes.computeIfAbsent(
                            managers.of(attribute, type, kind), manager -> transaction(manager, attribute, next))
                    .invoke(call);
        }
        // Innermost first. As with @Transactional, a fragment has its own transaction inside that of its repository.
        Set<TransactionManager> chosen = new LinkedHashSet<>();
        if (ofRepositories.isEmpty() || (!isRepository && managers.hasDefault(attribute, type, kind))) {
            chosen.add(managers.of(attribute, type, kind));
        }
        ofRepositories.forEach(name -> chosen.add(managers.ofRepository(attribute, type, kind, name)));
        Invoker chain = next;
        for (TransactionManager manager : chosen) {
            chain = transaction(manager, attribute, chain);
        }
        return chain;
    }

    private Invoker transaction(TransactionManager manager, RollBackOnAnything attribute, Invoker next) {
        TransactionInterceptor interceptor = new TransactionInterceptor();
        if (manager instanceof ReactiveTransactionManager reactive) {
            interceptor.setTransactionManager(ReactiveEndings.around(reactive, attribute));
            interceptor.setTransactionAttributeSource((method, type) -> attribute);
        } else {
            boolean watched = endings.watch(manager);
            interceptor.setTransactionManager(manager);
            interceptor.setTransactionAttributeSource(
                    (method, type) -> endings.hasEnded(manager, watched) ? attribute.withoutJoining() : attribute);
        }
        // Spring's interceptor publishes events from version 7 on.
        if (events != null && (Object) interceptor instanceof ApplicationEventPublisherAware publishing) {
            publishing.setApplicationEventPublisher(events);
        }
        return new Transaction(interceptor, attribute, next);
    }

    private boolean shareManager(
            TransactionAttribute wanted, DecoratedMethod method, TransactionAttribute held, Method caller) {
        Class<? extends TransactionManager> kind = kindFor(method);
        if (kind != Managers.kindFor(caller)) {
            return false;
        }
        if (qualifierOf(wanted).equals(qualifierOf(held))) {
            return true;
        }
        try {
            return !managers.chosenPerCall()
                    && managers.of(wanted, method.type(), kind) == managers.of(held, method.type(), kind);
        } catch (CannotDecorateException callerHasNone) {
            return false;
        }
    }

    private static Class<? extends TransactionManager> kindFor(DecoratedMethod method) {
        return method.outcome().kind().isReactive()
                ? ReactiveTransactionManager.class
                : PlatformTransactionManager.class;
    }

    private static String qualifierOf(TransactionAttribute attribute) {
        return Objects.requireNonNullElse(attribute.getQualifier(), "");
    }

    private static boolean hasTransaction(List<Advice> advice) {
        return advice.stream().anyMatch(one -> one.kind() == Advice.Kind.TRANSACTION);
    }
}
