package dev.decorators.actuate;

import java.util.Map;
import java.util.NoSuchElementException;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;

/** Puts the reason for a refusal in the response, where Boot's error page would leave it out. */
@EndpointWebExtension(endpoint = DecoratorsEndpoint.class)
public final class DecoratorsWebExtension {

    private final DecoratorsEndpoint endpoint;

    public DecoratorsWebExtension(DecoratorsEndpoint endpoint) {
        this.endpoint = endpoint;
    }

    @WriteOperation
    @SuppressWarnings("deprecation")
    public WebEndpointResponse<Map<String, String>> change(
            @Selector String name,
            @org.springframework.lang.Nullable String paused,
            @org.springframework.lang.Nullable String match,
            @org.springframework.lang.Nullable String duration) {
        try {
            endpoint.apply(name, paused, match, duration);
            return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT);
        } catch (NoSuchElementException unknown) {
            return refusal(unknown, WebEndpointResponse.STATUS_NOT_FOUND);
        } catch (IllegalArgumentException bad) {
            return refusal(bad, WebEndpointResponse.STATUS_BAD_REQUEST);
        }
    }

    private static WebEndpointResponse<Map<String, String>> refusal(RuntimeException failure, int status) {
        return new WebEndpointResponse<>(Map.of("reason", String.valueOf(failure.getMessage())), status);
    }
}
