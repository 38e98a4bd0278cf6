package dev.decorators.resilience;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;

/**
 * Reports the decorators of a fallback that will not run. It is called on the object itself, and no bytecode shows that
 * call to the check of self-calls.
 */
record FallbackDecorators(ConfigurableListableBeanFactory beans, String mode) {

    static FallbackDecorators of(ConfigurableListableBeanFactory beans, Environment environment) {
        return new FallbackDecorators(
                beans,
                environment.getProperty("decorators.mode", "proxy").strip().toLowerCase(Locale.ROOT));
    }

    void reportSkipped(DecoratedMethod method, Method fallback) {
        // Those of a private or static method are reported there.
        if (Modifier.isPrivate(fallback.getModifiers()) || Modifier.isStatic(fallback.getModifiers())) {
            return;
        }
        List<Annotation> passed = decoratorsOn(method.method())
                .filter(own ->
                        own.annotationType().getAnnotation(DecoratedBy.class).kind() == DecoratedBy.Kind.GUARD)
                .toList();
        List<String> skipped = decoratorsOn(fallback)
                .filter(decorator -> !passed.contains(decorator))
                .map(decorator -> "@" + decorator.annotationType().getSimpleName())
                .toList();
        if (skipped.isEmpty() || mode.equals("weaving")) {
            return;
        }
        boolean constructed = isConstructedBySpring(method.type());
        if (!constructed || !mode.equals("subclass")) {
            method.reportMisuse(
                    "calls " + fallback.getName() + " on the object itself, which skips its "
                            + String.join(" and ", skipped),
                    "Let the fallback call another bean that has them"
                            + (constructed ? ", or set decorators.mode=subclass." : "."));
        }
    }

    private boolean isConstructedBySpring(Class<?> type) {
        return Stream.of(beans.getBeanNamesForType(type, true, false))
                .filter(beans::containsBeanDefinition)
                .anyMatch(name -> beans.getMergedBeanDefinition(name) instanceof AbstractBeanDefinition definition
                        && definition.getFactoryMethodName() == null
                        && definition.getInstanceSupplier() == null
                        && type.getName().equals(definition.getBeanClassName()));
    }

    private static Stream<Annotation> decoratorsOn(Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(DecoratedBy.class)
                .map(MergedAnnotation::getMetaSource)
                .filter(Objects::nonNull)
                .map(MergedAnnotation::synthesize);
    }
}
