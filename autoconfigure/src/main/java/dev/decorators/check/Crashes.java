package dev.decorators.check;

import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Libraries;
import dev.decorators.toolkit.Supertypes;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.SpringProxy;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.BeanWrapperImpl;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.event.EventListenerMethodProcessor;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/**
 * Foresees where Spring or the servlet container is about to fail on a bean's proxy, so that the start ends with the
 * reason and the cure instead. Everything else can wait for the report at the end of start-up.
 */
public final class Crashes {

    private static final String LISTENERS = EventListenerMethodProcessor.class.getName();
    private static final String FILTER = "jakarta.servlet.Filter";
    private static final String REGISTRATION = "org.springframework.boot.web.servlet.FilterRegistrationBean";
    private static final String ANNOTATION = "org.springframework.boot.web.servlet.FilterRegistration";

    private final ConfigurableListableBeanFactory beans;
    private final Problems problems;

    /** By class, the filters that will fail if a registration, which may not exist yet, hands them to the container. */
    private final Map<Class<?>, Problem> filters = new ConcurrentHashMap<>();

    public Crashes(ConfigurableListableBeanFactory beans, Problems problems) {
        this.beans = beans;
        this.problems = problems;
    }

    /**
     * Looks at a singleton that is about to get its proxy.
     *
     * @param early whether it is in a circular reference, so that post-processors are shown the bare bean
     */
    public void foresee(String name, Reach reach, boolean early) {
        if (isNeverProxied(reach.objectClass())) {
            return;
        }
        List<Problem> certain = new ArrayList<>();
        for (Harm harm : reach.harms()) {
            Problem misuse = harm.problem(reach);
            Problem fatal = Problem.fatal(misuse.subject(), misuse.description(), misuse.action());
            String registrar = refuserOf(harm, reach);
            if (registrar != null && (!early || registrar.equals(LISTENERS))) {
                certain.add(fatal);
            } else if (isInitOfFilter(harm) && beans.getRegisteredScope("request") != null) {
                Class<?> type = ClassUtils.getUserClass(reach.objectClass());
                filters.put(type, fatal);
                if (isRegisteredByBoot(type, name)) {
                    certain.add(fatal);
                }
            }
        }
        if (!certain.isEmpty()) {
            throw problems.exceptionFor(certain);
        }
    }

    /** Looks at any bean, in case it registers such a filter. */
    public void foreseeIn(Object bean) {
        if (!filters.isEmpty() && Supertypes.includes(bean.getClass(), REGISTRATION)) {
            BeanWrapper registration = new BeanWrapperImpl(bean);
            Problem certain = registration.getPropertyValue("filter") instanceof SpringProxy filter
                    ? filters.get(ClassUtils.getUserClass(filter))
                    : null;
            if (certain != null && Boolean.TRUE.equals(registration.getPropertyValue("enabled"))) {
                throw problems.exceptionFor(List.of(certain));
            }
        }
    }

    /** Whether something would refuse to register a handler of the bean, were it shown the proxy. */
    public boolean hidesHandler(Reach reach) {
        return reach.harms().stream().anyMatch(harm -> refuserOf(harm, reach) != null);
    }

    /** Spring's proxy makers pass over the parts of AOP itself. */
    private static boolean isNeverProxied(Class<?> type) {
        return Stream.of(org.aopalliance.aop.Advice.class, Advisor.class, Pointcut.class)
                        .anyMatch(part -> part.isAssignableFrom(type))
                || MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.SUPERCLASS)
                        .isPresent("org.aspectj.lang.annotation.Aspect");
    }

    /** The bean that will refuse the handler, if any. A final handler is registered, and only sees empty fields. */
    private @Nullable String refuserOf(Harm harm, Reach reach) {
        String registrar = Callbacks.registrarOf(harm.declarations());
        boolean hidden = !reach.interfaces().isEmpty()
                || Modifier.isPrivate(harm.method().getModifiers());
        return registrar != null && hidden && hasBeanOf(registrar) ? registrar : null;
    }

    private boolean hasBeanOf(String className) {
        Class<?> type = ClassUtils.resolveClassName(className, beans.getBeanClassLoader());
        return beans.getBeanNamesForType(type, true, false).length > 0;
    }

    private static boolean isInitOfFilter(Harm harm) {
        return harm.method().getName().equals("init")
                && harm.declarations().stream()
                        .anyMatch(method -> method.getDeclaringClass().getName().equals(FILTER));
    }

    /** Boot registers each filter bean that has no registration of its own, unless an annotation says not to. */
    private boolean isRegisteredByBoot(Class<?> type, String name) {
        if (!ClassUtils.isPresent(ANNOTATION, beans.getBeanClassLoader())) {
            return false;
        }
        Annotation settings = beans.findAnnotationOnBean(
                name,
                ClassUtils.resolveClassName(ANNOTATION, beans.getBeanClassLoader())
                        .asSubclass(Annotation.class),
                false);
        if (settings != null && Boolean.FALSE.equals(AnnotationUtils.getValue(settings, "enabled"))) {
            return false;
        }
        Class<?> registration = ClassUtils.resolveClassName(REGISTRATION, beans.getBeanClassLoader());
        return Arrays.stream(beans.getBeanNamesForType(registration, true, false))
                .filter(other -> beans.containsBeanDefinition(other) && !beans.containsSingleton(other))
                .map(beans::getMergedBeanDefinition)
                .filter(definition -> definition.getFactoryBeanName() == null || isApplications(definition))
                .noneMatch(definition -> definition
                        .getResolvableType()
                        .as(registration)
                        .getGeneric()
                        .toClass()
                        .isAssignableFrom(type));
    }

    private static boolean isApplications(BeanDefinition definition) {
        return !(definition instanceof RootBeanDefinition root
                && root.getResolvedFactoryMethod() != null
                && Libraries.isFramework(root.getResolvedFactoryMethod().getDeclaringClass()));
    }
}
