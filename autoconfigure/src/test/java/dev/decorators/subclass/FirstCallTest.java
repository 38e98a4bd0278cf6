package dev.decorators.subclass;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.OverridingClassLoader;

/** A first call may come on an event loop, where BlockHound forbids reading a file. */
class FirstCallTest {

    static class Worker {
        @Mark
        public void work() {}
    }

    public static class Application implements Consumer<List<String>> {
        @Override
        public void accept(List<String> read) {
            new ApplicationContextRunner()
                    .withClassLoader(getClass().getClassLoader())
                    .withUserConfiguration(DecoratorsAutoConfiguration.class, Trail.class, Worker.class)
                    .withPropertyValues("decorators.mode=subclass")
                    .run(context -> {
                        Worker worker = context.getBean(Worker.class);
                        read.clear();
                        worker.work();
                        assertThat(read).isEmpty();
                        assertThat(Trail.of(context).take()).containsExactly("mark");
                    });
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void readsNoFile() throws ReflectiveOperationException {
        List<String> read = new ArrayList<>();
        ClassLoader fresh = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith("dev.decorators.");
            }

            @Override
            public InputStream getResourceAsStream(String name) {
                read.add(name);
                return super.getResourceAsStream(name);
            }
        };
        Class<?> application = fresh.loadClass(Application.class.getName());
        ((Consumer<List<String>>) application.getConstructor().newInstance()).accept(read);
    }
}
