package dev.decorators.autoconfigure;

import static java.util.Objects.requireNonNull;

import dev.decorators.DecoratedBy;
import dev.decorators.assembly.Assembly;
import dev.decorators.engine.MethodChain;
import dev.decorators.settings.DecoratorsProperties;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.Hierarchy;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ReflectiveMethodInvocation;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;
import org.springframework.util.ReflectionUtils;

/** Tells Spring AOT what we reflect on: the listed decorators, and each bean's annotations and decorated methods. */
final class DecoratorHints implements BeanFactoryInitializationAotProcessor {

    private static final MemberCategory[] METHODS = {
        MemberCategory.INVOKE_DECLARED_METHODS, MemberCategory.INVOKE_PUBLIC_METHODS
    };

    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beans) {
        if (beans.getBeanNamesForType(Assembly.class, true, false).length == 0) {
            return null;
        }
        Assembly assembly = beans.getBean(Assembly.class);
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getType(name, false);
            if (type != null) {
                assembly.engine().classOf(type, name);
            }
        }
        return (context, code) -> register(context.getRuntimeHints(), assembly);
    }

    private static void register(RuntimeHints hints, Assembly assembly) {
        ReflectionHints reflection = hints.reflection();
        hints.resources().registerPattern("META-INF/spring/" + DecoratedBy.class.getName() + ".imports");
        reflection.registerField(requireNonNull(
                ReflectionUtils.findField(ReflectiveMethodInvocation.class, "interceptorsAndDynamicMethodMatchers")));
        BindableRuntimeHintsRegistrar.forTypes(DecoratorsProperties.class).registerHints(hints);
        for (DecoratorType type : assembly.catalog().all()) {
            reflection.registerType(type.annotation(), METHODS);
            reflection.registerType(
                    type.implementation(),
                    MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                    MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS);
            // Aliases, placeholders and rules all make the annotation anew, as a JDK proxy.
            hints.proxies().registerJdkProxy(type.annotation());
        }
        for (MethodChain chain : assembly.engine().methods()) {
            for (Class<?> type : new Hierarchy(chain.stack().type()).types()) {
                reflection.registerType(type, METHODS);
                assembly.declared()
                        .annotationsIn(type)
                        .forEach(annotation -> reflection.registerType(annotation, METHODS));
            }
        }
    }
}
