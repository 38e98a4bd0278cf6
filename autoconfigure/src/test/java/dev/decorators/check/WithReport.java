package dev.decorators.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.assembly.Assembly;
import dev.decorators.support.WithApp;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** For tests that read the report of an application that starts. */
abstract class WithReport extends WithApp {

    static List<String> problemsOf(ApplicationContextRunner app) {
        List<String> found = new ArrayList<>();
        app.run(context -> {
            assertThat(context).hasNotFailed();
            context.getBean(Assembly.class).problems().all().forEach(problem -> found.add(problem.description()));
        });
        return found;
    }

    /** Adds rules that log and time what the pointcut matches. */
    static ApplicationContextRunner observing(String pointcut, ApplicationContextRunner app) {
        return app.withBean(SimpleMeterRegistry.class)
                .withPropertyValues(
                        "decorators.rules[0].pointcut=" + pointcut,
                        "decorators.rules[0].decorator=logged",
                        "decorators.rules[1].pointcut=" + pointcut,
                        "decorators.rules[1].decorator=timed");
    }

    static ApplicationContextRunner subclassing(ApplicationContextRunner app) {
        return app.withPropertyValues("decorators.mode=subclass");
    }
}
