package dev.decorators.stack;

import dev.decorators.DecoratedBy;
import dev.decorators.Decorator;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;

/** Finds the decorators that the beans carry or implement, as far as their declared types tell. Creates no bean. */
record BeanDecorators(ConfigurableListableBeanFactory beans, DeclaredDecorators declared) {

    Set<Class<? extends Annotation>> find() {
        List<String> names = new ArrayList<>();
        beans.getBeanNamesIterator().forEachRemaining(names::add);
        Set<Class<? extends Annotation>> found = new LinkedHashSet<>();
        for (String name : names) {
            Class<?> type = typeOf(name);
            if (type != null) {
                collect(type, found);
            }
        }
        return found;
    }

    private void collect(Class<?> type, Set<Class<? extends Annotation>> found) {
        if (Decorator.class.isAssignableFrom(type)) {
            Class<?> annotation =
                    ResolvableType.forClass(Decorator.class, type).getGeneric().toClass();
            if (annotation.isAnnotationPresent(DecoratedBy.class)) {
                found.add(annotation.asSubclass(Annotation.class));
            }
        }
        if (declared.anyAbove(type)) {
            for (Class<?> above : new Hierarchy(type).types()) {
                List<AnnotatedElement> places = new ArrayList<>(Hierarchy.declaredMethods(above));
                places.add(above);
                places.forEach(place -> declared.on(place).forEach(use -> found.add(use.annotationType())));
            }
        }
    }

    private @Nullable Class<?> typeOf(String name) {
        try {
            return beans.getType(name, false);
        } catch (BeansException unknown) {
            // Spring says what is wrong with such a definition, if it is ever used.
            return null;
        }
    }
}
