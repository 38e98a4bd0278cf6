package dev.decorators.assembly;

import dev.decorators.advice.Arrangement;
import dev.decorators.check.Crashes;
import dev.decorators.check.Reach;
import dev.decorators.check.Verifier;
import dev.decorators.engine.DecoratedClass;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.Mocks;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.subclass.Subclasses;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Works out how calls reach a decorated bean, from its proxy or else from its definition, and has that checked. */
final class BeanChecks {

    private static final String REPOSITORY_ADVICE = "org.springframework.data.repository.core.support.";

    private final ConfigurableListableBeanFactory beans;
    private final Proxies proxies;
    private final ProxyStyle style;
    private final Verifier verifier;
    private final Crashes crashes;

    BeanChecks(
            ConfigurableListableBeanFactory beans,
            Proxies proxies,
            ProxyStyle style,
            Problems problems,
            Verifier verifier) {
        this.beans = beans;
        this.proxies = proxies;
        this.style = style;
        this.crashes = new Crashes(beans, problems);
        this.verifier = verifier;
    }

    /**
     * Stops the start if something is about to fail on the proxy that a singleton is going to get.
     *
     * @param early whether the proxy was handed out before the bean was finished
     */
    void beforeProxying(Class<?> type, String name, DecoratedClass decorated, boolean early) {
        if (beans.containsBeanDefinition(name)
                && beans.getMergedBeanDefinition(name).isSingleton()) {
            crashes.foresee(name, expected(type, name, decorated), early);
        }
    }

    /** Stops the start if any bean, decorated or not, registers a filter that is going to fail. */
    void afterProxying(Object bean) {
        crashes.foreseeIn(bean);
    }

    /** Whether the post-processors that register a bean's handlers can be shown its proxy. */
    boolean hidesNoHandler(Class<?> type, String name, DecoratedClass decorated) {
        return !crashes.hidesHandler(expected(type, name, decorated));
    }

    /**
     * Builds the chains of a finished bean, and reports what keeps calls from them.
     *
     * @param callbacks the init and destroy methods that its definition names
     */
    void verify(Object bean, String name, DecoratedClass decorated, Arrangement arrangement, Set<String> callbacks) {
        Advised layer = proxies.layerApplying(decorated, bean);
        // Spring's test framework sets a test up under such a name, which asks for no proxy. A ready-made mock,
        // as of @MockitoBean, is meant to replace the decorators too.
        if (name.endsWith(AutowireCapableBeanFactory.ORIGINAL_INSTANCE_SUFFIX)
                || (layer == null && Mocks.isMock(bean))) {
            return;
        }
        Class<?> type = Proxies.innermost(bean).getClass();
        List<Class<?>> interfaces = layer == null
                ? style.interfacesOf(type, name)
                : AopUtils.isJdkDynamicProxy(layer) ? List.of(layer.getProxiedInterfaces()) : List.of();
        Reach reach = verifier.reach(decorated, type, originOf(name), interfaces, () -> arrangement);
        if (layer == null && reach.needsProxy()) {
            if (isRepository(bean) && decorated.installed().get(0).stack().type() == type) {
                verifier.behindRepository(reach);
                return;
            }
            verifier.unproxied(reach, name);
        }
        verifier.verify(reach);
        if (!callbacks.isEmpty()) {
            verifier.calledByName(reach, callbacks);
        }
    }

    /** The same for a bean that does not exist yet, by its declared class. */
    void verifyAhead(Class<?> type, String name, DecoratedClass decorated) {
        verifier.verify(expected(type, name, decorated));
    }

    /** Whether Spring Data made the bean: a proxy for the repository's interface, in front of its base class. */
    static boolean isRepository(Object bean) {
        return Proxies.layersOf(bean).stream()
                .flatMap(layer -> Arrays.stream(layer.getAdvisors()))
                .anyMatch(advisor -> advisor.getAdvice().getClass().getName().startsWith(REPOSITORY_ADVICE));
    }

    private Reach expected(Class<?> type, String name, DecoratedClass decorated) {
        List<Class<?>> interfaces = style.interfacesOf(ClassUtils.getUserClass(type), name);
        return verifier.reach(
                decorated, type, originOf(name), interfaces, () -> proxies.expected(decorated, type, name));
    }

    private Reach.Origin originOf(String name) {
        return Subclasses.isConstructed(beans, name) ? Reach.Origin.CONSTRUCTED : Reach.Origin.SUPPLIED;
    }
}
