package dev.decorators.rules;

import dev.decorators.check.Harm;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.RulePlace;
import dev.decorators.stack.RuleSource;
import dev.decorators.stack.Subclassing;
import dev.decorators.stack.Use;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Matches the configured rules against classes. */
public final class Rules implements RuleSource {

    private final List<Rule> rules;
    private final ConfigurableListableBeanFactory beans;
    private final ProxyStyle style;
    private final BiPredicate<Class<?>, @Nullable String> unproxied;

    /** @param unproxied whether a bean, given as its class and name, takes decorators without a proxy */
    public Rules(
            ConfigurableListableBeanFactory beans,
            Environment environment,
            Catalog catalog,
            Problems problems,
            ProxyStyle style,
            BiPredicate<Class<?>, @Nullable String> unproxied) {
        this.unproxied = unproxied;
        this.rules = new RuleReader(beans, environment, catalog, problems).read();
        this.beans = beans;
        this.style = style;
    }

    @Override
    public Map<Method, List<Use>> usesIn(Class<?> objectClass, @Nullable String beanName) {
        if (rules.isEmpty()) {
            return Map.of();
        }
        Hierarchy hierarchy = new Hierarchy(objectClass);
        Infrastructure infrastructure = new Infrastructure(beans);
        if (infrastructure.isUntouchable(hierarchy, beanName)) {
            return Map.of();
        }
        boolean framework = infrastructure.isFramework(hierarchy.type(), beanName);
        boolean configuration = infrastructure.isConfiguration(hierarchy.type());
        boolean properties = infrastructure.holdsProperties(hierarchy.type(), beanName);
        boolean behindRepository = infrastructure.isBehindRepository(hierarchy.type(), beanName);
        Map<Method, List<Use>> uses = new HashMap<>();
        for (Rule rule : rules) {
            if (behindRepository && !rule.pointcut().names(hierarchy.type())) {
                continue;
            }
            boolean aimed = rule.pointcut().aimsAt(hierarchy);
            if ((aimed || !framework) && rule.pointcut().couldMatch(hierarchy.type())) {
                Supplier<Boolean> fit = SingletonSupplier.of(() -> takesDecoratorsWell(hierarchy, beanName, aimed));
                // A rule that must hold, or that picks its target out, is placed anyway, and the obstacle is reported.
                Predicate<RulePlace.Aim> wanted = configuration
                        ? aim -> rule.pointcut().names(hierarchy.type())
                        : aim -> rule.isVital()
                                || (aim == RulePlace.Aim.WIDE ? !properties && fit.get() : aimed || fit.get());
                match(rule, hierarchy, wanted, uses);
            }
        }
        return uses;
    }

    /**
     * The rules that reached nothing. Ask when every bean's class has been seen.
     *
     * @param whole whether those are all the application's beans
     */
    public List<Problem> problems(boolean whole) {
        return rules.stream().flatMap(rule -> rule.problem(whole).stream()).toList();
    }

    /** Says which classes the rules match and leave as they are, which is no problem but should be known. */
    public void logExceptions() {
        rules.forEach(Rule::logExceptions);
    }

    private static void match(
            Rule rule, Hierarchy hierarchy, Predicate<RulePlace.Aim> wanted, Map<Method, List<Use>> uses) {
        for (List<Method> declarations : hierarchy.methods()) {
            Method method = declarations.get(0);
            if (!rule.pointcut().matches(method, hierarchy.type())) {
                continue;
            }
            RulePlace.Aim aim = rule.pointcut().aimAt(method, hierarchy);
            boolean covered = Callbacks.isCovered(declarations);
            if (covered && wanted.test(aim)) {
                uses.computeIfAbsent(method, unused -> new ArrayList<>()).add(rule.use(aim));
                rule.noteMatch();
            } else {
                rule.noteOutOfReach(MethodStack.nameOf(hierarchy.type(), method.getName()), aim);
                if (covered) {
                    rule.noteLeftAlone(hierarchy.type());
                }
            }
        }
    }

    /** @param aimed whether the class is known to be one that the rule's author has in mind, and not any library's */
    private boolean takesDecoratorsWell(Hierarchy hierarchy, @Nullable String beanName, boolean aimed) {
        Class<?> type = hierarchy.type();
        if (unproxied.test(type, beanName)) {
            return true;
        }
        List<Class<?>> interfaces = style.interfacesOf(type, beanName);
        boolean possible =
                !interfaces.isEmpty() || (aimed ? Subclassing.obstacle(type) == null : Subclassing.isFlawless(type));
        return possible && Harm.doneTo(hierarchy, interfaces).isEmpty();
    }
}
