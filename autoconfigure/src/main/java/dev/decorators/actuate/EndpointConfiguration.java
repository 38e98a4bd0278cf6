package dev.decorators.actuate;

import dev.decorators.assembly.Assembly;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.actuate.autoconfigure.endpoint.expose.EndpointExposure;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Wires the endpoint, where the application has Actuator and exposes it. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(
        name = "org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint")
public final class EndpointConfiguration {

    private EndpointConfiguration() {}

    @Bean
    @ConditionalOnAvailableEndpoint
    static DecoratorsEndpoint decoratorsEndpoint(Assembly decoratorsAssembly) {
        return new DecoratorsEndpoint(
                decoratorsAssembly.catalog(),
                decoratorsAssembly.pauses(),
                decoratorsAssembly.engine(),
                decoratorsAssembly.problems());
    }

    @Bean
    @ConditionalOnAvailableEndpoint(exposure = EndpointExposure.WEB)
    static DecoratorsWebExtension decoratorsWebExtension(DecoratorsEndpoint endpoint) {
        return new DecoratorsWebExtension(endpoint);
    }

    @Bean
    @ConditionalOnAvailableEndpoint(endpoint = DecoratorsEndpoint.class, exposure = EndpointExposure.WEB)
    static UnknownFields decoratorsUnknownFields() {
        return new UnknownFields();
    }
}
