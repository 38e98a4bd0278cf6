package dev.decorators.differential;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.decorators.support.InEveryMode;
import dev.decorators.support.Mode;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.OverridingClassLoader;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.ClassUtils;

/**
 * Runs scenarios that are written once, with {@code @Transacted}. For the peer's run, their classes are loaded again with
 * the peer's annotation in its place.
 */
public abstract class TransactionScenarios extends InEveryMode {

    private static final Map<Class<?>, Map<String, String>> SEEN_WITH_PEER = new HashMap<>();

    /** Marks a scenario: what it returns or throws, then what it leaves behind. */
    @Retention(RUNTIME)
    public @interface Sees {
        String value();

        /** Where ours differs, as the manual says. */
        String ours() default "";
    }

    /** A bean that imports an application and has scenarios for it. */
    public interface Script {

        /** The rows that are stored, which it then deletes. */
        List<String> takeRows();
    }

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement
    public static class Enabled {}

    public static <T> Callable<T> throwing(Throwable failure) {
        return () -> {
            if (failure instanceof Error error) {
                throw error;
            }
            throw (Exception) failure;
        };
    }

    public static <T> Callable<T> failing() {
        return throwing(new IllegalStateException());
    }

    public static <T> Callable<T> nothing() {
        return () -> null;
    }

    /** Carries on after a failure, as a caller with a {@code catch} does. */
    public static String attempt(Callable<?> step) {
        try {
            Object result = step.call();
            return result == null ? "ok" : result.toString();
        } catch (InvocationTargetException thrown) {
            return thrown.getCause().getClass().getSimpleName();
        } catch (Exception thrown) {
            return thrown.getClass().getSimpleName();
        }
    }

    protected Stream<DynamicTest> compare(Class<? extends Script> script) {
        return compare(script, Transactional.class);
    }

    protected Stream<DynamicTest> compare(Class<? extends Script> script, Class<? extends Annotation> peer) {
        Map<String, String> theirs = SEEN_WITH_PEER.computeIfAbsent(script, key -> {
            ClassLoader loader = new Swapping(getClass(), peer);
            Class<?> swapped = ClassUtils.resolveClassName(script.getName(), loader);
            return run(Mode.CLASS_PROXY.app(swapped).withClassLoader(loader), swapped);
        });
        Map<String, String> ours = run(app(script), script);
        return scenariosOf(script)
                .map(scenario -> dynamicTest(script.getSimpleName() + "." + scenario.getName(), () -> {
                    Sees sees = scenario.getAnnotation(Sees.class);
                    assertThat(theirs.get(scenario.getName())).as("the peer").isEqualTo(sees.value());
                    assertThat(ours.get(scenario.getName()))
                            .as("@Transacted")
                            .isEqualTo(sees.ours().isEmpty() ? sees.value() : sees.ours());
                }));
    }

    private static Map<String, String> run(ApplicationContextRunner app, Class<?> type) {
        Map<String, String> seen = new HashMap<>();
        app.withPropertyValues("ledger.name=billing").run(context -> {
            Script script = (Script) context.getBean(type);
            scenariosOf(type).forEach(scenario -> {
                scenario.setAccessible(true);
                String outcome = attempt(() -> scenario.invoke(script));
                List<String> left = new ArrayList<>(script.takeRows());
                left.addAll(Trail.of(context).take());
                seen.put(scenario.getName(), outcome + " " + left);
            });
        });
        return seen;
    }

    private static Stream<Method> scenariosOf(Class<?> script) {
        return Arrays.stream(script.getDeclaredMethods())
                .filter(method -> method.isAnnotationPresent(Sees.class))
                .sorted(Comparator.comparing(Method::getName));
    }

    /** Loads a test class and its nested ones with another annotation wherever they have ours. */
    private static final class Swapping extends OverridingClassLoader {

        private final String test;
        private final Class<? extends Annotation> peer;

        Swapping(Class<?> test, Class<? extends Annotation> peer) {
            super(test.getClassLoader());
            this.test = test.getName();
            this.peer = peer;
        }

        @Override
        protected boolean isEligibleForOverriding(String name) {
            return name.startsWith(test);
        }

        @Override
        protected byte[] transformIfNecessary(String name, byte[] bytes) {
            ClassWriter writer = new ClassWriter(0);
            ClassVisitor swapping = new ClassVisitor(SpringAsmInfo.ASM_VERSION, writer) {
                @Override
                public AnnotationVisitor visitAnnotation(String type, boolean visible) {
                    return super.visitAnnotation(swap(type), visible);
                }

                @Override
                public MethodVisitor visitMethod(
                        int access, String name, String type, String generic, String[] thrown) {
                    return new MethodVisitor(api, super.visitMethod(access, name, type, generic, thrown)) {
                        @Override
                        public AnnotationVisitor visitAnnotation(String type, boolean visible) {
                            return super.visitAnnotation(swap(type), visible);
                        }
                    };
                }
            };
            new ClassReader(bytes).accept(swapping, 0);
            return writer.toByteArray();
        }

        private String swap(String type) {
            return type.equals(Type.getDescriptor(Transacted.class)) ? Type.getDescriptor(peer) : type;
        }
    }
}
