package dev.decorators.rules;

import dev.decorators.CannotDecorateException;
import dev.decorators.DecoratedBy;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.problem.Spelling;
import dev.decorators.settings.Attributes;
import dev.decorators.stack.Catalog;
import dev.decorators.stack.DecoratorType;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Reads {@code decorators.rules} and reports each entry that is malformed. */
final class RuleReader {

    private static final ConfigurationPropertyName RULES = ConfigurationPropertyName.of("decorators.rules");
    private static final List<String> KEYS = List.of("pointcut", "decorator", "with");

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final Catalog catalog;
    private final Problems problems;

    RuleReader(ConfigurableListableBeanFactory beans, Environment environment, Catalog catalog, Problems problems) {
        this.beans = beans;
        this.environment = environment;
        this.catalog = catalog;
        this.problems = problems;
    }

    /** As with any list in Boot, the source with the highest precedence gives the whole of it. */
    List<Rule> read() {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listing
                    && (source.getConfigurationProperty(RULES) != null
                            || source.containsDescendantOf(RULES) == ConfigurationPropertyState.PRESENT)) {
                return read(listing);
            }
        }
        return List.of();
    }

    private List<Rule> read(IterableConfigurationPropertySource source) {
        Set<Integer> indexes = new TreeSet<>();
        for (ConfigurationPropertyName name : source.filter(name -> RULES.equals(name) || RULES.isAncestorOf(name))) {
            if (name.getNumberOfElements() > 2 && name.isNumericIndex(2)) {
                indexes.add(Integer.valueOf(name.getElement(2, ConfigurationPropertyName.Form.UNIFORM)));
            } else if (!isEmpty(source, name)) {
                problems.report(Problem.fatal(
                        RULES.toString(),
                        name + " is set, but decorators.rules must be a list.",
                        "Start each rule with a dash in YAML, or write decorators.rules[0].pointcut in properties."));
            }
        }
        // These come first, because a name that they bring is theirs and not that of a built-in in an earlier rule.
        indexes.forEach(index -> meetOwnDecorator(valueOf(source, RULES.append("[" + index + "].decorator"))));
        List<Rule> rules = new ArrayList<>();
        for (int index : indexes) {
            ConfigurationPropertyName name = RULES.append("[" + index + "]");
            try {
                rules.add(read(source, name));
            } catch (CannotDecorateException failure) {
                problems.report(Problem.fatal(
                        name.toString(), name + " is malformed: " + failure.getMessage() + ".", failure.action()));
            }
        }
        return rules;
    }

    private Rule read(IterableConfigurationPropertySource source, ConfigurationPropertyName rule) {
        for (ConfigurationPropertyName name : source.filter(rule::isAncestorOf)) {
            String key = name.getElement(3, ConfigurationPropertyName.Form.ORIGINAL);
            if (!KEYS.contains(Spelling.uniform(key))) {
                throw new CannotDecorateException("a rule has no key '" + key + "'", Spelling.suggest(key, KEYS));
            }
        }
        ConfigurationPropertyName with = rule.append("with");
        if (!isEmpty(source, with)) {
            throw new CannotDecorateException(
                    "'with' is '" + valueOf(source, with) + "' instead of a map of attributes",
                    "Name each attribute, as in with: { value: billing }.");
        }
        DecoratorType type = decorator(text(source, rule, "decorator"));
        Annotation annotation = new Attributes(environment).fromProperties(type.annotation(), source, with);
        // A pointcut copied from a web page may have no-break spaces.
        String pointcut = text(source, rule, "pointcut").replaceAll("\\p{Zs}", " ");
        return new Rule(rule.toString(), new RulePointcut(pointcut, beans), type, annotation);
    }

    private void meetOwnDecorator(String written) {
        String name = environment.resolvePlaceholders(written).strip();
        ClassLoader loader = beans.getBeanClassLoader();
        if (name.contains(".") && ClassUtils.isPresent(name, loader)) {
            catalog.meetUnlessBuiltIn(ClassUtils.resolveClassName(name, loader));
        }
    }

    private DecoratorType decorator(String name) {
        ClassLoader loader = beans.getBeanClassLoader();
        if (!name.contains(".") || !ClassUtils.isPresent(name, loader)) {
            return catalog.listedAs(name)
                    .orElseThrow(() -> new CannotDecorateException(
                            "there is no decorator '" + name + "'",
                            Spelling.suggest(ClassUtils.getShortName(name), catalog.listedNames())
                                    + " For one of your own, give the annotation's qualified name."));
        }
        Class<?> annotation = ClassUtils.resolveClassName(name, loader);
        if (!annotation.isAnnotationPresent(DecoratedBy.class)) {
            throw new CannotDecorateException(
                    "'" + name + "' is not a decorator", "Name an annotation that itself carries @DecoratedBy.");
        }
        return catalog.typeOf(annotation.asSubclass(Annotation.class));
    }

    private String text(ConfigurationPropertySource source, ConfigurationPropertyName rule, String key) {
        String text = environment
                .resolvePlaceholders(valueOf(source, rule.append(key)))
                .strip();
        if (text.isEmpty()) {
            throw new CannotDecorateException("it has no '" + key + "'", "Give each rule a pointcut and a decorator.");
        }
        return text;
    }

    private static boolean isEmpty(ConfigurationPropertySource source, ConfigurationPropertyName name) {
        return valueOf(source, name).isBlank();
    }

    private static String valueOf(ConfigurationPropertySource source, ConfigurationPropertyName name) {
        ConfigurationProperty property = source.getConfigurationProperty(name);
        Object value = property == null ? "" : property.getValue();
        return value instanceof Map<?, ?> map && map.isEmpty() ? "" : value.toString();
    }
}
