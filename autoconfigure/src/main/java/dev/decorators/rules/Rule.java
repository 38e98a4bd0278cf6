package dev.decorators.rules;

import dev.decorators.problem.Problem;
import dev.decorators.stack.DecoratorType;
import dev.decorators.stack.RulePlace;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.ClassUtils;

/** One entry of {@code decorators.rules}, and what has become of it so far. */
final class Rule {

    private static final Logger LOG = LoggerFactory.getLogger(Rules.class);

    private final String name;
    private final RulePointcut pointcut;
    private final DecoratorType type;
    private final Annotation annotation;
    private final Set<String> leftAlone = new ConcurrentSkipListSet<>();
    private volatile boolean matched;
    private volatile boolean missedItsAim;
    private volatile @Nullable String outOfReach;

    Rule(String name, RulePointcut pointcut, DecoratorType type, Annotation annotation) {
        this.name = name;
        this.pointcut = pointcut;
        this.type = type;
        this.annotation = annotation;
    }

    RulePointcut pointcut() {
        return pointcut;
    }

    boolean isVital() {
        return type.isVital();
    }

    Use use(RulePlace.Aim aim) {
        return new Use(type, annotation, Use.Source.RULE, new RulePlace(name, aim));
    }

    void noteMatch() {
        matched = true;
    }

    /** The pointcut matches a method that rules leave alone. */
    void noteOutOfReach(String method, RulePlace.Aim aim) {
        if (aim != RulePlace.Aim.WIDE) {
            missedItsAim = true;
        }
        outOfReach = method;
    }

    void noteLeftAlone(Class<?> type) {
        leftAlone.add(ClassUtils.getShortName(type));
    }

    void logExceptions() {
        if (matched && type.isInstalled() && !leftAlone.isEmpty()) {
            LOG.info(
                    "{} leaves out what is configuration, cannot be proxied or would break behind a proxy: {}",
                    name,
                    String.join(", ", leftAlone));
        }
    }

    Optional<Problem> problem(boolean whole) {
        if (matched || !type.isInstalled() || (!whole && !missedItsAim)) {
            return Optional.empty();
        }
        String subject = name + " (" + pointcut.expression() + ")";
        if (outOfReach == null) {
            return Optional.of(Problem.misuse(
                    name, subject + " matches no method of any bean.", "Correct the pointcut, or remove the rule."));
        }
        return Optional.of(new Problem(
                name,
                subject + " cannot place " + type.label() + ", because it matches only methods such as "
                        + outOfReach
                        + " that are private, static, callbacks, or in a class that cannot be proxied or is configuration.",
                "Point it at methods that other beans call. To reach a configuration class, name it in the pointcut.",
                type.isVital()));
    }
}
