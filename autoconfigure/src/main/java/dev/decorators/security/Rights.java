package dev.decorators.security;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an annotation's attributes mean in terms of authorities.
 *
 * @param ofRole the authorities, any of which means that a caller has the role
 * @param reach all that the holder of an authority holds, itself included
 */
record Rights(Function<String, Set<String>> ofRole, Function<String, Set<String>> reach) {

    /** A caller must hold one authority out of each of these sets. */
    List<Set<String>> demandsOf(Authenticated annotation) {
        Set<String> roles = Stream.of(annotation.roles())
                .flatMap(role -> ofRole.apply(role).stream())
                .collect(Collectors.toSet());
        return Stream.of(roles, new HashSet<>(List.of(annotation.authorities())))
                .filter(demand -> !demand.isEmpty())
                .toList();
    }

    /** Whether the annotation's demands follow from those that a caller has met. */
    boolean follow(Authenticated annotation, List<Authenticated> passed) {
        List<Set<String>> met =
                passed.stream().flatMap(guard -> demandsOf(guard).stream()).toList();
        return demandsOf(annotation).stream()
                .allMatch(demand -> met.stream().anyMatch(held -> eachMeets(held, demand)));
    }

    private boolean eachMeets(Set<String> alternatives, Set<String> demand) {
        return alternatives.stream().noneMatch(held -> Collections.disjoint(reach.apply(held), demand));
    }
}
