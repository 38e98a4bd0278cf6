package dev.decorators.subclass;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import kotlin.jvm.internal.DefaultConstructorMarker;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanInstantiationException;
import org.springframework.beans.BeanUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;

/** Calls the constructor of a subclass that stands for the one which Spring chose. */
final class Constructors {

    private Constructors() {}

    /**
     * @param chosen a constructor of the user's class, or {@code null} for that without parameters
     * @return {@code null} if the subclass cannot call that constructor
     */
    static @Nullable Object instantiate(
            Class<?> subclass, @Nullable Constructor<?> chosen, @Nullable Object[] arguments) {
        Class<?> userClass = requireNonNull(subclass.getSuperclass());
        Constructor<?> original = chosen != null ? chosen : ClassUtils.getConstructorIfAvailable(subclass);
        List<Class<?>> types = new ArrayList<>(List.of(chosen == null ? new Class<?>[0] : chosen.getParameterTypes()));
        List<@Nullable Object> values = new ArrayList<>(Arrays.asList(arguments));
        if (original == null || original.isSynthetic() || values.size() > types.size()) {
            return null;
        }
        values.addAll(Collections.nCopies(types.size() - values.size(), null));
        if (chosen != null && KotlinDetector.isKotlinReflectPresent() && KotlinDetector.isKotlinType(userClass)) {
            KotlinDefaults.apply(chosen, types, values);
        }
        Constructor<?> mirror = ClassUtils.getConstructorIfAvailable(subclass, types.toArray(Class<?>[]::new));
        try {
            return mirror == null ? null : BeanUtils.instantiateClass(mirror, values.toArray());
        } catch (BeanInstantiationException failure) {
            throw new BeanInstantiationException(userClass, "Constructor threw exception", failure.getCause());
        }
    }

    /** Apart, because Kotlin is optional. */
    private static final class KotlinDefaults {

        /**
         * Spring passes {@code null} where a parameter is to have its default. Kotlin has a second constructor for
         * that, which also takes a bit per parameter that is left out, and a marker.
         */
        static void apply(Constructor<?> chosen, List<Class<?>> types, List<@Nullable Object> values) {
            KFunction<?> function = ReflectJvmMapping.getKotlinFunction(chosen);
            List<KParameter> parameters = function == null ? List.of() : function.getParameters();
            int[] masks = new int[(parameters.size() + Integer.SIZE - 1) / Integer.SIZE];
            for (int index = 0; index < parameters.size(); index++) {
                if (parameters.get(index).isOptional() && values.get(index) == null) {
                    masks[index / Integer.SIZE] |= 1 << (index % Integer.SIZE);
                }
            }
            if (Arrays.stream(masks).anyMatch(mask -> mask != 0)) {
                for (int mask : masks) {
                    types.add(int.class);
                    values.add(mask);
                }
                types.add(DefaultConstructorMarker.class);
                values.add(null);
            }
        }
    }
}
