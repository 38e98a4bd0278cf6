package dev.decorators.actuate;

import dev.decorators.problem.Spelling;
import java.util.List;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.OperationType;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvoker;
import org.springframework.boot.actuate.endpoint.invoke.OperationInvokerAdvisor;
import org.springframework.boot.actuate.endpoint.invoke.OperationParameter;
import org.springframework.boot.actuate.endpoint.invoke.OperationParameters;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.util.StringUtils;

/**
 * Refuses a change that has a field which its operation does not take. Actuator would drop the field, and without its
 * {@code match} or {@code duration} a change reaches every method, for good.
 */
final class UnknownFields implements OperationInvokerAdvisor {

    private static final EndpointId OURS = EndpointId.of(DecoratorsEndpoint.ID);

    /** Actuator hands over the query too, where Spring Security's token may be. */
    private static final String TOKEN = "_csrf";

    @Override
    public OperationInvoker apply(
            EndpointId endpoint, OperationType type, OperationParameters parameters, OperationInvoker invoker) {
        if (!endpoint.equals(OURS) || type == OperationType.READ) {
            return invoker;
        }
        List<String> known =
                parameters.stream().map(OperationParameter::getName).toList();
        // The first parameter is the decorator's name, from the path.
        List<String> fields = known.subList(1, known.size());
        return context -> {
            List<String> unknown = context.getArguments().keySet().stream()
                    .filter(name -> !known.contains(name) && !name.equals(TOKEN))
                    .sorted()
                    .toList();
            return unknown.isEmpty() ? invoker.invoke(context) : refusal(unknown.get(0), fields);
        };
    }

    /** Only a web request can get here: JMX passes arguments by position. */
    private static WebEndpointResponse<Object> refusal(String field, List<String> fields) {
        String shown = StringUtils.truncate(field);
        return DecoratorsWebExtension.refusal(
                "There is no field '" + shown + "'. " + Spelling.suggest(shown, fields),
                WebEndpointResponse.STATUS_BAD_REQUEST);
    }
}
