package dev.decorators.rules;

import dev.decorators.CannotDecorateException;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.RulePlace;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.aspectj.weaver.tools.PointcutParser;
import org.aspectj.weaver.tools.PointcutPrimitive;
import org.aspectj.weaver.tools.UnsupportedPointcutPrimitiveException;
import org.springframework.aop.aspectj.AspectJExpressionPointcut;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** A rule's pointcut, limited to what can be decided per class and method. */
final class RulePointcut {

    private static final Set<PointcutPrimitive> DECIDABLE = Set.of(
            PointcutPrimitive.EXECUTION,
            PointcutPrimitive.WITHIN,
            PointcutPrimitive.TARGET,
            PointcutPrimitive.AT_ANNOTATION,
            PointcutPrimitive.AT_WITHIN,
            PointcutPrimitive.REFERENCE);

    private static final String CURE = "Write it with execution, within, target, @annotation or @within and qualified"
            + " names, as in execution(* com.acme.billing..*(..)).";

    private final String expression;
    private final AspectJExpressionPointcut pointcut = new AspectJExpressionPointcut();
    private final Set<String> words;
    private final Set<String> methodNames;
    private final boolean byAnnotation;

    /** @throws CannotDecorateException if the expression is malformed or needs a call to decide */
    RulePointcut(String expression, ConfigurableListableBeanFactory beans) {
        this.expression = expression;
        this.words = Pattern.compile("[\\p{L}\\d_$]+(\\.[\\p{L}\\d_$]+)*")
                .matcher(expression)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
        this.methodNames = Pattern.compile("(?<=[\\s.])[\\p{L}\\d_$]+(?=\\s*\\()")
                .matcher(expression)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
        this.byAnnotation =
                expression.replaceAll("(!|\\bnot\\b)[\\s(]*@annotation", "").contains("@annotation");
        try {
            // Spring's own pointcut swallows parsing errors and then matches nothing.
            PointcutParser.getPointcutParserSupportingSpecifiedPrimitivesAndUsingSpecifiedClassLoaderForResolution(
                            DECIDABLE, beans.getBeanClassLoader())
                    .parsePointcutExpression(expression
                            .replace(" and ", " && ")
                            .replace(" or ", " || ")
                            .replace(" not ", " ! "));
        } catch (UnsupportedPointcutPrimitiveException failure) {
            throw new CannotDecorateException(
                    "the pointcut '" + expression + "' cannot be decided per class and method", CURE);
        } catch (RuntimeException failure) {
            String detail =
                    String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
            throw new CannotDecorateException(
                    "the pointcut '" + expression + "' is not valid: " + detail.strip(), CURE);
        }
        pointcut.setExpression(expression);
        pointcut.setBeanFactory(beans);
    }

    String expression() {
        return expression;
    }

    boolean couldMatch(Class<?> type) {
        return pointcut.matches(type);
    }

    boolean matches(Method method, Class<?> type) {
        return pointcut.matches(method, type);
    }

    /**
     * Whether the pointcut is meant for this class rather than merely wide enough to include it: it names the class, a
     * supertype, or a package of two or more parts that the class is in.
     */
    boolean aimsAt(Hierarchy hierarchy) {
        String home = hierarchy.type().getPackageName() + ".";
        return words.stream().anyMatch(word -> word.contains(".") && home.startsWith(word + "."))
                || hierarchy.types().stream().anyMatch(this::names);
    }

    /** How closely the pointcut picks out a method that it matches. */
    RulePlace.Aim aimAt(Method method, Hierarchy hierarchy) {
        if (byAnnotation || methodNames.contains(method.getName())) {
            return RulePlace.Aim.METHOD;
        }
        return hierarchy.types().stream().anyMatch(this::names) ? RulePlace.Aim.CLASS : RulePlace.Aim.WIDE;
    }

    boolean names(Class<?> type) {

        return Stream.of(type.getName(), type.getName().replace('$', '.'), type.getSimpleName())
                .anyMatch(name ->
                        !name.isEmpty() && words.stream().anyMatch(word -> (word + ".").startsWith(name + ".")));
    }
}
