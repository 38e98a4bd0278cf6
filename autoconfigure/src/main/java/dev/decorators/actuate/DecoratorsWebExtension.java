package dev.decorators.actuate;

import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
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

    @ReadOperation
    public WebEndpointResponse<Object> decorator(@Selector String name) {
        return answer(() -> new WebEndpointResponse<>(endpoint.decorator(name)));
    }

    /** A field of the body overrides a selector of the same name, so this selector has one that nobody would send. */
    @WriteOperation
    @SuppressWarnings("deprecation")
    public WebEndpointResponse<Object> change(
            @Selector String nameInPath,
            @org.springframework.lang.Nullable String paused,
            @org.springframework.lang.Nullable String match,
            @org.springframework.lang.Nullable String duration) {
        return noContent(() -> endpoint.apply(nameInPath, paused, match, duration));
    }

    @DeleteOperation
    public WebEndpointResponse<Object> reset(@Selector String name) {
        return noContent(() -> endpoint.reset(name));
    }

    private static WebEndpointResponse<Object> noContent(Runnable operation) {
        return answer(() -> {
            operation.run();
            return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT);
        });
    }

    private static WebEndpointResponse<Object> answer(Supplier<WebEndpointResponse<Object>> operation) {
        try {
            return operation.get();
        } catch (NoSuchElementException unknown) {
            return refusal(String.valueOf(unknown.getMessage()), WebEndpointResponse.STATUS_NOT_FOUND);
        } catch (IllegalArgumentException bad) {
            return refusal(String.valueOf(bad.getMessage()), WebEndpointResponse.STATUS_BAD_REQUEST);
        }
    }

    static WebEndpointResponse<Object> refusal(String reason, int status) {
        return new WebEndpointResponse<>(Map.of("reason", reason), status);
    }
}
