package dev.decorators.rendering;

import dev.decorators.Call;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Renders what belongs to one call, and keeps that call's secrets out of all of it. Each text is one line, escaped and
 * cut at {@code decorators.logged.max-length}. No method throws for any value. It is for one thread at a time.
 */
public final class CallRenderer {

    /** How much is searched of a text that is not cut like a value: a tag, or a message in a stack trace. */
    private static final int LONG_TEXT = 4_000;

    private final MethodRenderer method;
    private final CallSecrets secrets;
    private final Object bean;
    private final List<@Nullable Object> arguments;
    private @Nullable Line @Nullable [] written;

    /** A bit for each of the first 64 arguments in which nothing was found, so that a text is searched once. */
    private long harmless;

    CallRenderer(MethodRenderer method, CallSecrets secrets, Call call) {
        this.method = method;
        this.secrets = secrets;
        this.bean = call.target();
        this.arguments = call.arguments();
        for (int index = 0; index < arguments.size(); index++) {
            boolean found = search(arguments.get(index), method.ofArgument(index, arguments));
            harmless |= found || index >= Long.SIZE ? 0 : 1L << index;
        }
    }

    /**
     * An argument, as it was when it was first asked for. Asking again masks it in the light of the result or the
     * failure, if one has been rendered since.
     */
    public String argument(int index) {
        Object value = arguments.get(index);
        Secrecy secrecy = method.ofArgument(index, arguments);
        String plain = plain(value, secrecy, index < Long.SIZE && (harmless >>> index & 1) != 0);
        if (plain != null) {
            return plain;
        }
        if (written == null) {
            written = new Line[arguments.size()];
        }
        Line line = written[index];
        if (line == null) {
            line = write(value, secrecy, secrets);
            written[index] = line;
        }
        return line.finish();
    }

    /** What the method yielded. */
    public String result(@Nullable Object value) {
        if (!isSimple(value)) {
            searchChangedArguments();
        }
        return render(value, method.ofResult(arguments));
    }

    /** Any other value, such as a key made from the arguments. Text comes in quotes. */
    public String value(@Nullable Object value) {
        return render(value, Secrecy.NONE);
    }

    /** Free text, without quotes. */
    public String text(CharSequence text) {
        return text(text, secrets);
    }

    /** The failure's class and message: {@code ArithmeticException: / by zero}. */
    public String failure(Throwable failure) {
        String type = Shape.nameOf(failure.getClass());
        try {
            return Reentry.marked(() -> {
                searchFamily(failure, secrets);
                String message = failure.getMessage();
                return message == null ? type : type + ": " + text(message);
            });
        } catch (Throwable hostile) {
            return type;
        }
    }

    /**
     * A failure to hand to a logger, never to throw: this one if none of its messages needs a change, or else a copy
     * with the same frames, causes and suppressed failures.
     */
    public Throwable safeCopy(Throwable failure) {
        CallSecrets longer = secrets.upTo(LONG_TEXT);
        try {
            return Reentry.marked(
                    () -> MaskedFailure.of(searchFamily(failure, longer), message -> text(message, longer)));
        } catch (Throwable hostile) {
            return MaskedFailure.withoutMessage(failure);
        }
    }

    /** Whether the value is, holds or quotes a secret. Text that is too long to search counts as one. */
    public boolean isSecret(@Nullable Object value) {
        if (value == null || plain(value, Secrecy.NONE, false) != null) {
            return isSecretArgument(value);
        }
        if (isSecretArgument(value) || search(value, Secrecy.NONE)) {
            return true;
        }
        Line line = write(value, Secrecy.NONE, secrets.upTo(LONG_TEXT));
        line.finish();
        return line.hasMask() || (line.isFull() && value instanceof CharSequence);
    }

    private String render(@Nullable Object value, Secrecy secrecy) {
        if (isSecretArgument(value)) {
            return Renderer.MASK;
        }
        String plain = plain(value, secrecy, false);
        if (plain != null) {
            return plain;
        }
        // Writing a text finds all that there is in it.
        if (!(value instanceof String)) {
            search(value, secrecy);
        }
        return write(value, secrecy, secrets).finish();
    }

    /** The text of a value that needs no line of its own, which is most of them. */
    private @Nullable String plain(@Nullable Object value, Secrecy secrecy, boolean searched) {
        if (secrecy.hides(value)) {
            return null;
        }
        String text = null;
        if (value == null || value instanceof Boolean) {
            text = String.valueOf(value);
        } else if (secrets.known().size() == 0) {
            if (isSimple(value)) {
                text = value.toString();
            } else if (value instanceof String words
                    && words.length() <= secrets.limit()
                    && Line.needsNoEscape(words)
                    && (searched || !hasForm(words))) {
                text = '"' + words + '"';
            }
        }
        return text != null && text.length() <= secrets.limit() ? text : null;
    }

    private static boolean isSimple(@Nullable Object value) {
        return value == null
                || value instanceof Integer
                || value instanceof Long
                || value instanceof Boolean
                || value instanceof Double;
    }

    /** Also knows a secret that is too short to be searched for, or has no text. */
    private boolean isSecretArgument(@Nullable Object value) {
        for (int index = 0; value != null && !(value instanceof Boolean) && index < arguments.size(); index++) {
            Object argument = arguments.get(index);
            boolean same =
                    value == argument || ((value instanceof String || isSimple(value)) && value.equals(argument));
            if (same && method.ofArgument(index, arguments).hides(argument)) {
                return true;
            }
        }
        return false;
    }

    private boolean search(@Nullable Object value, Secrecy secrecy) {
        if (value == null || value instanceof Boolean) {
            return false;
        }
        if (!(value instanceof String) && !isSimple(value)) {
            // A collection whose own methods are decorated would come back here without end.
            return Reentry.depth() < 2 && Reentry.marked(() -> SecretSearch.run(value, secrecy, secrets));
        }
        if (secrecy.hides(value)) {
            secrets.learn(value);
            return true;
        }
        return value instanceof String text && hasForm(text);
    }

    private boolean hasForm(String text) {
        return !SecretForms.isPlainWord(text) && secrets.read(text).hasSecret();
    }

    /** The method may have put a new secret into one. */
    private void searchChangedArguments() {
        for (int index = 0; index < arguments.size(); index++) {
            if (!(arguments.get(index) instanceof String)) {
                search(arguments.get(index), method.ofArgument(index, arguments));
            }
        }
    }

    private List<Throwable> searchFamily(Throwable failure, CallSecrets reader) {
        searchChangedArguments();
        List<Throwable> family = MaskedFailure.familyOf(failure);
        for (Throwable member : family) {
            search(member, Secrecy.NONE);
            reader.read(String.valueOf(member.getMessage()));
        }
        return family;
    }

    private Line write(@Nullable Object value, Secrecy secrecy, CallSecrets reader) {
        Line line = reader.newLine();
        if (value instanceof String text && !secrecy.hides(text)) {
            return line.add(reader.read(text), true);
        }
        int depth = Reentry.depth();
        if (depth > 1 && value != null && !secrecy.hides(value)) {
            return line.add(Shape.nameOf(value.getClass()));
        }
        ValueWriter.Detail detail = method.showsAllFields()
                ? ValueWriter.Detail.ALL_FIELDS
                : depth > 0 ? ValueWriter.Detail.CLASS_ONLY : ValueWriter.Detail.OWN_TEXT;
        try {
            return Reentry.marked(() -> {
                new ValueWriter(reader, line, detail, bean).write(value, secrecy);
                return line;
            });
        } catch (Throwable hostile) {
            return reader.newLine().add("<unprintable " + (value == null ? "" : Shape.nameOf(value.getClass())) + ">");
        }
    }

    private static String text(CharSequence text, CallSecrets reader) {
        return reader.newLine().add(reader.read(text), false).finish();
    }
}
