package dev.decorators.concurrency;

import dev.decorators.Call;
import dev.decorators.DecoratedMethod;
import dev.decorators.rendering.CallRenderer;
import dev.decorators.rendering.MethodRenderer;
import dev.decorators.rendering.Renderer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessResourceFailureException;

/**
 * What a registry calls the locks of one method, and what a message may say of them. A secret key is masked only in
 * messages: all machines must arrive at one name, whatever each of them takes for a secret.
 */
final class LockNames {

    private final String prefix;
    private final @Nullable LockKey key;
    private final String method;
    private final MethodRenderer renderer;
    private final boolean alwaysSecret;

    LockNames(String prefix, @Nullable LockKey key, DecoratedMethod method, MethodRenderer renderer) {
        this.prefix = prefix;
        this.key = key;
        this.method = method.name();
        this.renderer = renderer;
        this.alwaysSecret = key != null && key.readsSecret(renderer);
    }

    OfCall of(Call call) {
        if (key == null) {
            return new OfCall(call, null, List.of(prefix));
        }
        Object value = key.valueOf(call);
        return new OfCall(
                call,
                value,
                KeyValues.textsOf(value, method).stream()
                        .map(text -> prefix + ":" + text)
                        .toList());
    }

    /** The names of one call's locks, in the order in which they are taken. */
    final class OfCall {

        private final Call call;
        private final @Nullable Object value;
        private final List<String> names;

        private OfCall(Call call, @Nullable Object value, List<String> names) {
            this.call = call;
            this.value = value;
            this.names = names;
        }

        List<String> names() {
            return names;
        }

        String method() {
            return method;
        }

        /** The lock, for a message. */
        String describe() {
            CallRenderer line = renderer.forCall(call);
            String shown = key == null ? "" : " for " + (isSecret(line) ? Renderer.MASK : line.value(value));
            return "the lock " + line.text(prefix) + shown;
        }

        /** A registry's failures quote the lock's name. */
        RuntimeException withoutSecret(RuntimeException failure) {
            Throwable harmless = failure;
            for (Throwable link = failure; link != null; link = link.getCause()) {
                if (names.stream().anyMatch(String.valueOf(link.getMessage())::contains)) {
                    harmless = link.getCause();
                }
            }
            if (harmless == failure || key == null || !isSecret(renderer.forCall(call))) {
                return failure;
            }
            String message = "The registry failed on " + describe() + " of " + method + ", with a "
                    + failure.getClass().getSimpleName();
            RuntimeException masked = failure instanceof CannotAcquireLockException
                    ? new CannotAcquireLockException(message, harmless)
                    : new DataAccessResourceFailureException(message, harmless);
            masked.setStackTrace(failure.getStackTrace());
            return masked;
        }

        private boolean isSecret(CallRenderer line) {
            return alwaysSecret || (value != null && line.isSecret(value));
        }
    }
}
