package dev.decorators.security;

import static java.util.Objects.requireNonNull;

import dev.decorators.DecoratedMethod;
import java.lang.reflect.Field;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationTrustResolver;
import org.springframework.security.authorization.AuthorizationEventPublisher;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.ReactiveAuthorizationManager;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The beans with which an application configures method security. They are found through injection points of the same
 * types and names as Spring Security's own, so generics, {@code @Primary} and bean names choose the same ones.
 */
final class SecurityBeans {

    private final ConfigurableListableBeanFactory beans;
    private final Set<String> undecided = new LinkedHashSet<>();

    SecurityBeans(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** The bean for a component of {@link InjectionPoints}, if its type is on the class path and there is just one. */
    <T> Optional<T> find(String point, Class<T> type) {
        ObjectProvider<?> provider = provider(point);
        Object bean = provider.getIfUnique();
        if (bean == null && provider.stream().findAny().isPresent()) {
            undecided.add(type.getSimpleName());
        }
        return Optional.ofNullable(type.cast(bean));
    }

    /**
     * The manager as the application's post-processor for such managers returns it. Spring Security's own is left out:
     * it only observes each decision, at many times the cost of making it.
     */
    @SuppressWarnings("unchecked")
    <M> M postProcess(String point, M manager) {
        Object processor = hasConfig() ? provider(point).getIfUnique() : null;
        return processor == null || processor.getClass().getName().startsWith("org.springframework.security.config.")
                ? manager
                : ((ObjectPostProcessor<M>) processor).postProcess(manager);
    }

    String rolePrefix() {
        return hasConfig()
                ? find("grantedAuthorityDefaults", GrantedAuthorityDefaults.class)
                        .map(defaults -> defaults.getRolePrefix())
                        .orElse("ROLE_")
                : "ROLE_";
    }

    /** Says which types had several beans, of which none was therefore used. */
    void reportUndecided(DecoratedMethod method) {
        undecided.forEach(type -> method.reportMisuse(
                "uses none of the application's " + type + " beans, because there are several",
                "Mark the one for method security as @Primary."));
    }

    static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, SecurityBeans.class.getClassLoader());
    }

    private static boolean hasConfig() {
        return isPresent("org.springframework.security.config.ObjectPostProcessor");
    }

    private ObjectProvider<?> provider(String point) {
        Field field = requireNonNull(ReflectionUtils.findField(InjectionPoints.class, point));
        return (ObjectProvider<?>) requireNonNull(beans.resolveDependency(new DependencyDescriptor(field, true), null));
    }

    /** Never made. A type argument loads only when its component is asked for, so it may be of an optional library. */
    record InjectionPoints(
            ObjectProvider<MethodSecurityExpressionHandler> expressionHandler,
            ObjectProvider<AuthorizationManagerFactory<MethodInvocation>> authorizationManagerFactory,
            ObjectProvider<RoleHierarchy> roleHierarchy,
            ObjectProvider<GrantedAuthorityDefaults> grantedAuthorityDefaults,
            ObjectProvider<AuthenticationTrustResolver> trustResolver,
            ObjectProvider<SecurityContextHolderStrategy> securityContextHolderStrategy,
            ObjectProvider<AuthorizationEventPublisher> publisher,
            ObjectProvider<ObjectPostProcessor<AuthorizationManager<MethodInvocation>>> preAuthorizeProcessor,
            ObjectProvider<ObjectPostProcessor<ReactiveAuthorizationManager<MethodInvocation>>>
                    preAuthorizePostProcessor) {}
}
