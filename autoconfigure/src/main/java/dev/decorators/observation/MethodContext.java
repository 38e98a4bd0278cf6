package dev.decorators.observation;

import io.micrometer.common.KeyValue;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import org.jspecify.annotations.Nullable;

/**
 * A context that starts from its method's key values, which are sorted already. Micrometer's own copies them into a map
 * for each call, and sorts them again for each handler that asks.
 */
final class MethodContext extends Observation.Context {

    private volatile KeyValues low;

    MethodContext(KeyValues low) {
        this.low = low;
    }

    @Override
    public KeyValues getLowCardinalityKeyValues() {
        return low;
    }

    @Override
    public @Nullable KeyValue getLowCardinalityKeyValue(String key) {
        return low.stream()
                .filter(each -> each.getKey().equals(key))
                .findFirst()
                .orElse(null);
    }

    @Override
    public synchronized Observation.Context addLowCardinalityKeyValue(KeyValue keyValue) {
        low = low.and(keyValue);
        return this;
    }

    @Override
    public synchronized Observation.Context removeLowCardinalityKeyValue(String key) {
        low = KeyValues.of(
                low.stream().filter(each -> !each.getKey().equals(key)).toList());
        return this;
    }
}
