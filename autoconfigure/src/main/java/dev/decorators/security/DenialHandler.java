package dev.decorators.security;

import static java.util.Objects.requireNonNull;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.Invoker;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.annotation.AnnotationConfigurationException;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler;
import org.springframework.security.authorization.method.ThrowingMethodAuthorizationDeniedHandler;
import org.springframework.security.core.annotation.SecurityAnnotationScanners;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The bean that {@link HandleAuthorizationDenied} names to answer in place of a method. As under {@code @PreAuthorize},
 * it also answers for a refusal that comes out of the method.
 *
 * @param bean asked for at the first refusal: it may depend on the bean that is being guarded
 */
record DenialHandler(Supplier<MethodAuthorizationDeniedHandler> bean) {

    /** The method's handler, or {@code null} if its refusals are to be thrown. */
    static @Nullable DenialHandler of(DecoratedMethod method, ListableBeanFactory beans) {
        HandleAuthorizationDenied annotation;
        try {
            annotation = SecurityAnnotationScanners.requireUnique(HandleAuthorizationDenied.class)
                    .scan(method.method(), method.type());
        } catch (AnnotationConfigurationException several) {
            method.reportMisuse(
                    "throws its refusals, because it has several @HandleAuthorizationDenied",
                    "Put the one that counts on the method itself.");
            return null;
        }
        if (annotation == null || annotation.handlerClass() == ThrowingMethodAuthorizationDeniedHandler.class) {
            return null;
        }
        Class<? extends MethodAuthorizationDeniedHandler> type = annotation.handlerClass();
        String[] names = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false);
        if (names.length != 1) {
            method.reportMisuse(
                    "throws its refusals, because there are " + names.length + " beans of the type "
                            + type.getSimpleName() + " that @HandleAuthorizationDenied names",
                    "Declare exactly one.");
            return null;
        }
        SingletonSupplier<MethodAuthorizationDeniedHandler> bean =
                SingletonSupplier.of(() -> beans.getBean(names[0], MethodAuthorizationDeniedHandler.class));
        return new DenialHandler(bean::obtain);
    }

    Invoker round(Invoker guarded, Admission admission) {
        if (admission.method().outcome().kind().isReactive()) {
            return call -> Reactive.answered(
                    requireNonNull(guarded.invoke(call)), refusal -> answer(admission, call, refusal));
        }
        return call -> {
            try {
                return guarded.invoke(call);
            } catch (AuthorizationDeniedException refusal) {
                return answer(admission, call, refusal);
            }
        };
    }

    private @Nullable Object answer(Admission admission, Call call, AuthorizationDeniedException refusal) {
        return bean.get().handleDeniedInvocation(admission.invocationOf(call), refusal);
    }

    /** Apart, because Reactor is optional. */
    private static final class Reactive {

        /** The answer may be a value, or a reactive result of its own. */
        static Object answered(Object result, Function<AuthorizationDeniedException, @Nullable Object> answer) {
            Flux<Object> answered = flux(result)
                    .onErrorResume(AuthorizationDeniedException.class, refusal -> flux(answer.apply(refusal)));
            // The adapter would cancel the work as soon as it has the value.
            return result instanceof Mono
                    ? answered.singleOrEmpty()
                    : requireNonNull(adapterOf(result)).fromPublisher(answered);
        }

        private static Flux<Object> flux(@Nullable Object value) {
            if (value == null) {
                return Flux.empty();
            }
            ReactiveAdapter adapter = adapterOf(value);
            return adapter == null ? Flux.just(value) : Flux.from(adapter.toPublisher(value));
        }

        private static @Nullable ReactiveAdapter adapterOf(Object value) {
            return ReactiveAdapterRegistry.getSharedInstance().getAdapter(value.getClass());
        }
    }
}
