package dev.decorators.assembly;

import dev.decorators.CannotDecorateException;
import dev.decorators.Registrar;
import dev.decorators.engine.Engine;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Site;
import dev.decorators.engine.WayIn;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.Proxies;
import dev.decorators.proxy.ProxyReach;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.stack.Hierarchy;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Hands the decorated methods of singleton beans to each {@link Registrar} on them. */
record Registrations(
        ConfigurableListableBeanFactory beans, Engine engine, WayIn way, ProxyStyle style, Problems problems) {

    void register(String beanName, Class<?> type) {
        List<MethodChain> installed = engine.classOf(type, beanName).installed();
        if (installed.isEmpty()) {
            return;
        }
        List<MethodChain> chains = installed.stream()
                .filter(chain -> chain.stack().installed().stream()
                        .anyMatch(use ->
                                Registrar.class.isAssignableFrom(use.type().implementation())))
                .toList();
        if (chains.isEmpty() || AopInfrastructureBean.class.isAssignableFrom(type) || !beans.isSingleton(beanName)) {
            return;
        }
        List<Class<?>> interfaces = style.interfacesOf(ClassUtils.getUserClass(type), beanName);
        for (MethodChain chain : chains) {
            // What no call can reach has been reported, and a handler for it would skip its decorators.
            if (way.reaches(type, chain.stack()) || ProxyReach.obstacle(chain.stack(), interfaces) == null) {
                chain.build().sites().forEach(site -> register(site, arguments -> call(beanName, chain, arguments)));
            }
        }
    }

    private void register(Site site, Registrar.Handler handler) {
        try {
            site.register(handler);
        } catch (CannotDecorateException failure) {
            problems.report(Problem.fatal(
                    site.name(),
                    site.describe() + " cannot be registered, because " + failure.getMessage() + ".",
                    failure.action()));
        }
    }

    private @Nullable Object call(String beanName, MethodChain chain, @Nullable Object[] arguments) throws Throwable {
        Object bean = beans.getBean(beanName);
        Method method = chain.stack().declarations().stream()
                .filter(declared -> declared.getDeclaringClass().isInstance(bean)
                        && Hierarchy.isInheritable(declared, chain.stack().type()))
                .filter(declared -> !Modifier.isFinal(declared.getModifiers()))
                .findFirst()
                .orElse(null);
        // Only a woven method gets here without one: a proxy cannot pass its call on, and need not.
        Object receiver = method != null ? bean : Proxies.innermost(bean);
        Method callable = method != null ? method : chain.stack().method();
        ReflectionUtils.makeAccessible(callable);
        try {
            return callable.invoke(receiver, arguments);
        } catch (InvocationTargetException failure) {
            throw failure.getTargetException();
        }
    }
}
