package dev.decorators.rendering;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Stands for a failure in a stack trace. It has that one's frames, and its class at the start of the message. */
final class MaskedFailure extends Exception {

    private static final long serialVersionUID = 1L;
    private static final int MAX_FAILURES = 100;

    private MaskedFailure(Throwable original, @Nullable String message) {
        super(original.getClass().getName() + (message == null ? "" : ": " + message));
        setStackTrace(original.getStackTrace());
    }

    /** The failure, then its causes and suppressed failures, each once. */
    static List<Throwable> familyOf(Throwable failure) {
        List<Throwable> family = new ArrayList<>(List.of(failure));
        for (int index = 0; index < family.size(); index++) {
            List<@Nullable Throwable> relatives = new ArrayList<>();
            relatives.add(family.get(index).getCause());
            relatives.addAll(List.of(family.get(index).getSuppressed()));
            for (Throwable relative : relatives) {
                if (relative != null
                        && family.size() < MAX_FAILURES
                        && family.stream().noneMatch(known -> known == relative)) {
                    family.add(relative);
                }
            }
        }
        return family;
    }

    /** The first of the family itself if nothing that a logger would print of them needs a change; else a copy. */
    static Throwable of(List<Throwable> family, UnaryOperator<String> safe) {
        boolean harmless = family.size() < MAX_FAILURES;
        Map<Throwable, Throwable> copies = new IdentityHashMap<>();
        for (Throwable original : family) {
            String message = original.getMessage();
            String masked = message == null ? null : safe.apply(message);
            String heading = original.toString();
            harmless &= (message == null || message.equals(masked))
                    && (heading.equals(original.getClass().getName() + (message == null ? "" : ": " + message))
                            || heading.equals(safe.apply(heading)));
            copies.put(original, new MaskedFailure(original, masked));
        }
        if (harmless) {
            return family.get(0);
        }
        copies.forEach((original, copy) -> {
            Throwable cause = copies.get(original.getCause());
            if (cause != null && cause != copy) {
                copy.initCause(cause);
            }
            for (Throwable suppressed : original.getSuppressed()) {
                Throwable other = copies.get(suppressed);
                if (other != null) {
                    copy.addSuppressed(other);
                }
            }
        });
        return copies.getOrDefault(family.get(0), withoutMessage(family.get(0)));
    }

    static Throwable withoutMessage(Throwable failure) {
        return new MaskedFailure(failure, null);
    }

    @Override
    public String toString() {
        return String.valueOf(getMessage());
    }
}
