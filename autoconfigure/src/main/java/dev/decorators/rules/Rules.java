package dev.decorators.rules;

import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.proxy.ProxyStyle;
import dev.decorators.proxy.Subclassing;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.RuleSource;
import dev.decorators.stack.Use;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/** Matches the configured rules against classes. */
public final class Rules implements RuleSource {

    private final List<Rule> rules;
    private final ConfigurableListableBeanFactory beans;
    private final ProxyStyle style;

    public Rules(
            ConfigurableListableBeanFactory beans,
            Environment environment,
            Catalog catalog,
            Problems problems,
            ProxyStyle style) {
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
        if (infrastructure.isUntouchable(hierarchy)) {
            return Map.of();
        }
        boolean framework = infrastructure.isFramework(hierarchy.type(), beanName);
        boolean configuration = infrastructure.isConfiguration(hierarchy.type());
        Map<Method, List<Use>> uses = new HashMap<>();
        for (Rule rule : rules) {
            boolean aimed = rule.pointcut().aimsAt(hierarchy);
            if ((aimed || !framework) && rule.pointcut().couldMatch(hierarchy.type())) {
                // A rule that must hold, or that names the class, is placed anyway, so that the obstacle is reported.
                boolean wanted = configuration
                        ? rule.pointcut().names(hierarchy.type())
                        : aimed || rule.use().type().isVital() || takesProxyWell(hierarchy.type(), beanName);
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

    private static void match(Rule rule, Hierarchy hierarchy, boolean wanted, Map<Method, List<Use>> uses) {
        for (List<Method> declarations : hierarchy.methods()) {
            Method method = declarations.get(0);
            if (!rule.pointcut().matches(method, hierarchy.type())) {
                continue;
            }
            if (wanted && Callbacks.isCovered(declarations)) {
                uses.computeIfAbsent(method, unused -> new ArrayList<>()).add(rule.use());
                rule.noteMatch();
            } else {
                rule.noteOutOfReach(MethodStack.nameOf(hierarchy.type(), method.getName()));
            }
        }
    }

    private boolean takesProxyWell(Class<?> type, @Nullable String beanName) {
        return Subclassing.isFlawless(type)
                || !style.interfacesOf(type, beanName).isEmpty();
    }
}
