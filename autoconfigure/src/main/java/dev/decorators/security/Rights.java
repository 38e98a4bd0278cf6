package dev.decorators.security;

import java.util.Collections;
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
        return Stream.of(rolesOf(annotation), authoritiesOf(annotation))
                .filter(demand -> !demand.isEmpty())
                .toList();
    }

    Set<String> rolesOf(Authenticated annotation) {
        return Stream.of(annotation.roles())
                .flatMap(role -> ofRole.apply(role).stream())
                .collect(Collectors.toUnmodifiableSet());
    }

    static Set<String> authoritiesOf(Authenticated annotation) {
        return Set.copyOf(List.of(annotation.authorities()));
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
