package dev.decorators.stack;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Works out each method's stack from the places where decorators can be written. */
public final class StackFinder {

    private final DeclaredDecorators declared;
    private final Catalog catalog;
    private final RuleSource rules;
    private final Fragments fragments;

    public StackFinder(DeclaredDecorators declared, Catalog catalog, RuleSource rules, Fragments fragments) {
        this.declared = declared;
        this.catalog = catalog;
        this.rules = rules;
        this.fragments = fragments;
    }

    /** The stacks of the methods that any decorator reaches. */
    public List<MethodStack> find(Class<?> objectClass, @Nullable String beanName) {
        Map<Method, List<Use>> ruled = rules.usesIn(objectClass, beanName);
        if (ruled.isEmpty() && !declared.anyAbove(objectClass)) {
            return List.of();
        }
        Hierarchy hierarchy = new Hierarchy(objectClass);
        List<List<Use>> onClasses = hierarchy.types().stream()
                .map(type -> usesOn(type, Use.Source.CLASS))
                .filter(uses -> !uses.isEmpty())
                .toList();
        List<MethodStack> ofFragments = fragments.of(hierarchy, beanName).entrySet().stream()
                .flatMap(fragment -> find(fragment.getValue(), fragment.getKey()).stream())
                .toList();
        List<MethodStack> stacks = new ArrayList<>();
        for (List<Method> declarations : hierarchy.methods()) {
            List<List<Use>> places = new ArrayList<>();
            declarations.forEach(method -> places.add(usesOn(method, Use.Source.METHOD)));
            if (!onClasses.isEmpty() && Callbacks.isCovered(declarations)) {
                places.addAll(onClasses);
            }
            places.add(ruled.getOrDefault(declarations.get(0), List.of()));
            List<Use> uses = stack(places);
            for (MethodStack inner : ofFragments) {
                // A repository runs a default method itself, and never hands it to the fragment.
                if (!declarations.get(0).isDefault() && !Collections.disjoint(inner.declarations(), declarations)) {
                    // A guard stays, as the repository's own advice, such as a cache, comes before the fragment.
                    uses.removeIf(use -> !use.type().isGuard()
                            && inner.uses().stream()
                                    .anyMatch(other -> other.type().equals(use.type())));
                }
            }
            if (!uses.isEmpty()) {
                stacks.add(new MethodStack(hierarchy.type(), declarations, uses));
            }
        }
        return stacks;
    }

    /** Each place goes outside the nearer ones, less the decorators that those have already. Every guard stays. */
    private static List<Use> stack(List<List<Use>> nearestFirst) {
        List<Use> stack = new ArrayList<>();
        for (List<Use> place : nearestFirst) {
            List<DecoratorType> nearer = stack.stream().map(Use::type).toList();
            stack.addAll(
                    0,
                    place.stream()
                            .filter(use -> use.type().isGuard() || !nearer.contains(use.type()))
                            .toList());
        }
        return stack;
    }

    private List<Use> usesOn(AnnotatedElement place, Use.Source source) {
        return declared.on(place).stream()
                .map(annotation -> new Use(catalog.typeOf(annotation.annotationType()), annotation, source, place))
                .toList();
    }
}
