package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.net.URI;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Looks through a value for secrets, also in fields that are never shown, since a result or a message may quote them.
 * It takes the nearest first, and stops after a fixed number of values.
 */
final class SecretSearch {

    private static final int MAX_VALUES = 500;
    private static final int MAX_ELEMENTS = 100;

    private final CallSecrets secrets;
    private final Shapes shapes;
    private final Queue<Step> steps = new ArrayDeque<>();

    /** Whether it was seen as a secret. */
    private final Map<Object, Boolean> seen = new IdentityHashMap<>();

    private int taken;
    private boolean found;

    private SecretSearch(CallSecrets secrets) {
        this.secrets = secrets;
        this.shapes = secrets.shapes();
    }

    /** Returns whether the value is or holds a secret. Never throws. */
    static boolean run(@Nullable Object value, Secrecy secrecy, CallSecrets secrets) {
        SecretSearch search = new SecretSearch(secrets);
        search.offer(value, secrecy, secrecy.hides(value));
        for (Step step = search.steps.poll(); step != null; step = search.steps.poll()) {
            try {
                search.take(step);
            } catch (Throwable hostile) {
                // What cannot be looked into is not shown either.
            }
        }
        return search.found;
    }

    private void offer(@Nullable Object value, Secrecy secrecy, boolean secret) {
        if (value == null || value instanceof Boolean || (!secret && value instanceof Number)) {
            return;
        }
        // Secrets have an allowance of their own, so that harmless neighbours cannot crowd them out.
        if (taken++ < (secret ? 2 * MAX_VALUES : MAX_VALUES)) {
            found |= secret;
            steps.add(new Step(value, secrecy, secret));
        } else {
            taken--;
        }
    }

    private void take(Step step) {
        Object value = LazyState.unproxied(step.value);
        Shape shape = shapes.of(value.getClass());
        if (shape.form().isSingleValue()) {
            if (step.secret) {
                secrets.learn(value);
            } else if (value instanceof CharSequence || value instanceof URI || value instanceof URL) {
                found |= secrets.read(value instanceof CharSequence text ? text : value.toString())
                        .hasSecret();
            }
            return;
        }
        Boolean before = seen.get(value);
        if ((before != null && (before || !step.secret)) || Shapes.isUnloaded(value)) {
            return;
        }
        seen.put(value, step.secret);
        for (Member member : shapes.membersOf(value, shape, step.secrecy, step.secret ? MAX_VALUES : MAX_ELEMENTS)) {
            Object content = member.value();
            // An association is marked to keep JSON from going in circles, which does not make all its values secret.
            boolean association = content != null && LazyState.isEntity(content.getClass());
            offer(content, member.secrecy(), !association && (step.secret || member.isSecret()));
            if (member.kind() == Member.Kind.ENTRY && !(member.label() instanceof String)) {
                offer(member.label(), Secrecy.NONE, false);
            }
        }
    }

    private record Step(Object value, Secrecy secrecy, boolean secret) {}
}
