package dev.decorators.console;

import java.io.Console;
import java.lang.reflect.Method;
import org.springframework.boot.ansi.AnsiOutput;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Decides whether anybody would see colour. */
final class Terminal {

    private Terminal() {}

    static boolean showsColor(Environment environment) {
        Binder binder = Binder.get(environment);

        AnsiOutput.Enabled setting = binder.bind("spring.output.ansi.enabled", AnsiOutput.Enabled.class)
                .orElse(AnsiOutput.Enabled.DETECT);
        if (setting != AnsiOutput.Enabled.DETECT) {
            return setting == AnsiOutput.Enabled.ALWAYS;
        }
        if (StringUtils.hasLength(environment.getProperty("NO_COLOR"))) {
            return false;
        }
        String forced = environment.getProperty("FORCE_COLOR", "");
        if (!forced.isEmpty()) {
            return !forced.equals("0") && !forced.equalsIgnoreCase("false");
        }
        return binder.bind("spring.output.ansi.console-available", Boolean.class)
                .orElseGet(Terminal::isAttached);
    }

    /** Some JDKs from 22 on have a console even when output is piped, and a method that tells. */
    private static boolean isAttached() {
        Console console = System.console();
        Method isTerminal = ClassUtils.getMethodIfAvailable(Console.class, "isTerminal");
        return console != null
                && (isTerminal == null || Boolean.TRUE.equals(ReflectionUtils.invokeMethod(isTerminal, console)));
    }
}
