package dev.decorators.support;

import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Runs a test class once per available {@link Mode}. */
@ParameterizedClass
@MethodSource("dev.decorators.support.Mode#available")
public abstract class InEveryMode {

    @RegisterExtension
    protected final Logs logs = new Logs();

    @Parameter
    protected Mode mode;

    protected ApplicationContextRunner app(Class<?>... beans) {
        return mode.app(beans);
    }

    /** For beans that have nothing to weave. With no agent and no woven method, weaving mode refuses to start. */
    protected ApplicationContextRunner appWithAnyWoven(Class<?>... beans) {
        return app(beans).withBean(AnyWoven.class);
    }

    static class AnyWoven {
        @Mark
        public void neverCalled() {}
    }
}
