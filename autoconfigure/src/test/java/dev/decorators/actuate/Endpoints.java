package dev.decorators.actuate;

import dev.decorators.assembly.Assembly;
import org.springframework.context.ApplicationContext;

/** The endpoint of an application that does not expose it. */
public final class Endpoints {

    private Endpoints() {}

    public static DecoratorsEndpoint of(ApplicationContext context) {
        return EndpointConfiguration.decoratorsEndpoint(context.getBean(Assembly.class));
    }
}
