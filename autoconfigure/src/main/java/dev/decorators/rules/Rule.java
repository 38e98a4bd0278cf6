package dev.decorators.rules;

import dev.decorators.problem.Problem;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One entry of {@code decorators.rules}, and what has become of it so far. */
final class Rule {

    private final String name;
    private final RulePointcut pointcut;
    private final Use use;
    private volatile boolean matched;
    private volatile @Nullable String outOfReach;

    Rule(String name, RulePointcut pointcut, DecoratorType type, Annotation annotation) {
        this.name = name;
        this.pointcut = pointcut;
        this.use = new Use(type, annotation, Use.Source.RULE, name);
    }

    RulePointcut pointcut() {
        return pointcut;
    }

    Use use() {
        return use;
    }

    void noteMatch() {
        matched = true;
    }

    /** The pointcut matches a method that rules leave alone. */
    void noteOutOfReach(String method) {
        outOfReach = method;
    }

    Optional<Problem> problem(boolean whole) {
        if (matched || !use.type().isInstalled() || (!whole && outOfReach == null)) {
            return Optional.empty();
        }
        String subject = name + " (" + pointcut.expression() + ")";
        if (outOfReach == null) {
            return Optional.of(Problem.misuse(
                    name, subject + " matches no method of any bean.", "Correct the pointcut, or remove the rule."));
        }
        return Optional.of(new Problem(
                name,
                subject + " cannot place " + use.type().label() + ", because it matches only methods such as "
                        + outOfReach
                        + " that are private, static, callbacks, or in a class that cannot be proxied or is configuration.",
                "Point it at methods that other beans call. To reach a configuration class, name it in the pointcut.",
                use.type().isVital()));
    }
}
