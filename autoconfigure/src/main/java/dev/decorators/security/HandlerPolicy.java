package dev.decorators.security;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.Expression;
import org.springframework.security.access.expression.SecurityExpressionOperations;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.core.Authentication;

/** Asks the root object that the application's expression handler makes for a call, as an expression would. */
record HandlerPolicy(MethodSecurityExpressionHandler handler, String prefix) implements Policy {

    @Override
    public BiPredicate<Authentication, MethodInvocation> ruleFor(Authenticated annotation) {
        // The handler keeps its prefix to itself and strips it; only a role that is there twice would trouble it.
        Set<String> seen = new HashSet<>();
        String[] roles = Stream.of(annotation.roles())
                .filter(role -> seen.add(Policy.bare(new String[] {role}, prefix)[0]))
                .toArray(String[]::new);
        String[] authorities = Stream.of(annotation.authorities()).distinct().toArray(String[]::new);
        Expression expression = handler.getExpressionParser()
                .parseExpression("isAuthenticated()" + clause("Role", roles) + clause("Authority", authorities));
        return (caller, invocation) -> {
            EvaluationContext context = handler.createEvaluationContext(() -> caller, invocation);
            return context.getRootObject().getValue() instanceof SecurityExpressionOperations root
                    ? root.isAuthenticated() && hasAnyRole(root, roles) && hasAnyAuthority(root, authorities)
                    : Boolean.TRUE.equals(expression.getValue(context, Boolean.class));
        };
    }

    @Override
    public Rights rights() {
        return Policy.opaque(prefix);
    }

    /** The root writes to the array that it is given. */
    private static boolean hasAnyRole(SecurityExpressionOperations root, String[] roles) {
        return roles.length == 0 || (roles.length == 1 ? root.hasRole(roles[0]) : root.hasAnyRole(roles.clone()));
    }

    private static boolean hasAnyAuthority(SecurityExpressionOperations root, String[] any) {
        return any.length == 0 || (any.length == 1 ? root.hasAuthority(any[0]) : root.hasAnyAuthority(any.clone()));
    }

    private static String clause(String noun, String[] names) {
        return names.length == 0
                ? ""
                : Stream.of(names)
                        .map(name -> "'" + name.replace("'", "''") + "'")
                        .collect(Collectors.joining(
                                ", ", " and has" + (names.length > 1 ? "Any" : "") + noun + "(", ")"));
    }
}
