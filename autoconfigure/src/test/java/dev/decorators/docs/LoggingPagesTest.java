package dev.decorators.docs;

import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.rendering.MethodRenderer;
import dev.decorators.rendering.Renderer;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.stereotype.Service;

class LoggingPagesTest extends WithApp {
    private static final Logger AUDIT = LoggerFactory.getLogger(Audited.class);
    private static final Logger LOG = LoggerFactory.getLogger(Door.class);

    @Aspect
    static class LoggingAspect {
        // example: logging-aspect
        @Around("@within(org.springframework.stereotype.Service)")
        public Object log(ProceedingJoinPoint call) throws Throwable {
            String name = call.getSignature().getName();
            LOG.debug("Enter: {}() with {}", name, Arrays.toString(call.getArgs()));
            Object result = call.proceed();
            LOG.debug("Exit: {}() with {}", name, result);
            return result;
        }
        // end
    }

    @Service
    static class Door {
        public boolean signIn(String login, String password) {
            return true;
        }
    }

    @Test
    void ruleOfTheManualReplacesTheAspect() throws IOException {
        String section = Files.readString(Path.of("../docs/migrating.md")).split("hand-written logging aspect")[1];
        byte[] yaml = section.split("```(yaml)?\n")[2].getBytes(StandardCharsets.UTF_8);
        PropertySource<?> rule = new YamlPropertySourceLoader()
                .load("manual", new ByteArrayResource(yaml))
                .get(0);
        ((ch.qos.logback.classic.Logger) LOG).setLevel(Level.DEBUG);

        app(Door.class, LoggingAspect.class)
                .run(context -> context.getBean(Door.class).signIn("ada", "hunter2"));
        app(Door.class)
                .withInitializer(
                        context -> context.getEnvironment().getPropertySources().addFirst(rule))
                .run(context -> context.getBean(Door.class).signIn("ada", "hunter2"));

        assertThat(logs.of(Door.class))
                .containsExactly(
                        "Enter: signIn() with [ada, hunter2]",
                        "Exit: signIn() with true",
                        "entering signIn(login=\"ada\", password=***)",
                        "signIn(login=\"ada\", password=***) -> true");
    }

    @Retention(RUNTIME)
    @DecoratedBy(Audited.Auditing.class)
    @interface Audited {
        // example: own-rendering
        final class Auditing implements Decorator<Audited> {
            private final Renderer renderer;

            Auditing(Environment environment) {
                this.renderer = Renderer.of(environment);
            }

            @Override
            public Invoker decorate(Audited annotation, DecoratedMethod method, Invoker next) {
                MethodRenderer lines = renderer.forMethod(method);
                return call -> {
                    AUDIT.info("{} for {}", method.name(), lines.forCall(call).argument(0));
                    return next.invoke(call);
                };
            }
        }
        // end
    }

    static class Vault {
        @Audited
        public void open(Map<String, String> form) {}
    }

    @Test
    void usersDecoratorMasksAsTheBuiltInsDo() {
        TestDecorators.create().wrap(new Vault()).open(Map.of("pin", "1234"));
        assertThat(logs.of(Audited.class)).containsExactly("Vault.open for {\"pin\"=***}");
    }
}
