package dev.decorators.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.decorators.problem.ProblemsException;
import dev.decorators.test.TestDecorators;
import java.lang.annotation.Annotation;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** For tests whose subject does not depend on the way into a chain. */
public abstract class WithApp {

    @RegisterExtension
    protected final Logs logs = new Logs();

    protected static ApplicationContextRunner app(Class<?>... beans) {
        return Mode.CLASS_PROXY.app(beans);
    }

    /** Starts an application that must fail with problems, and returns their text. */
    public static String failureOf(ApplicationContextRunner app) {
        StringBuilder text = new StringBuilder();
        app.run(context -> {
            assertThat(context).hasFailed();
            Throwable failure = context.getStartupFailure();
            while (!(failure instanceof ProblemsException) && failure.getCause() != null) {
                failure = failure.getCause();
            }
            assertThat(failure).isInstanceOf(ProblemsException.class);
            text.append(failure.getMessage());
        });
        return text.toString();
    }

    /** The message with which wrapping a lambda in one decorator fails. */
    protected static String refusalOf(
            Class<? extends Annotation> decorator, Map<String, ?> attributes, Object... beans) {
        UnaryOperator<String> target = text -> text;
        Throwable failure = catchThrowable(
                () -> TestDecorators.create(beans).with(decorator, attributes).wrap(UnaryOperator.class, target));
        assertThat(failure).isNotNull();
        return failure.getMessage();
    }
}
