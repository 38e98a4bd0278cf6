package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes one value. Every step adds to the line, so the line's limit bounds the work. */
final class Rendering {

    private static final int MAX_DEPTH = 12;
    private static final Pattern USER_INFO = Pattern.compile("(?<=//)[^/@]*+(?=@)");
    private static final Pattern QUERY_VALUE = Pattern.compile("(?<=[?&;#])([^=?&;#]*+)=[^&;#]*+");

    private final Values renderer;
    private final Line line;
    private final Consumer<@Nullable Object> masked;
    private final List<Object> enclosing = new ArrayList<>();

    Rendering(Values renderer, Line line, Consumer<@Nullable Object> masked) {
        this.renderer = renderer;
        this.line = line;
        this.masked = masked;
    }

    String of(@Nullable Object value, boolean maskText) {
        write(value, maskText);
        return line.toString();
    }

    private void write(@Nullable Object value, boolean maskText) {
        if (value == null) {
            line.add("null");
            return;
        }
        if (maskText && (value instanceof CharSequence || value instanceof char[] || value instanceof byte[])) {
            mask(value);
            return;
        }
        Shape shape = renderer.shapeOf(value);
        switch (shape.form()) {
            case TEXT -> line.addQuoted((CharSequence) value);
            case VALUE -> line.add(Plainness.isHugeNumber(value) ? "<huge " + shape.name() + ">" : value.toString());
            case ADDRESS -> line.add(withoutSecrets(value.toString()));
            case ENUM -> line.add(((Enum<?>) value).name());
            case THROWABLE -> line.add(shape.name());
            case OPAQUE -> writeIdentity(value, shape);
            default -> writeNested(value, shape, maskText);
        }
    }

    private void writeNested(Object value, Shape shape, boolean maskText) {
        if (enclosing.stream().anyMatch(outer -> outer == value)) {
            line.add("<cycle>");
            return;
        }
        if (enclosing.size() >= MAX_DEPTH) {
            line.add("<deep>");
            return;
        }
        enclosing.add(value);
        if (shape.form() == Shape.Form.CONTAINER) {
            writeContainer(value, maskText);
        } else if (shape.form() == Shape.Form.OBJECT && shape.ownText() && new Plainness(renderer).holds(value)) {
            line.add(String.valueOf(value));
        } else if (shape.ownText() || shape.hasSecretPart() || LazyState.isEntity(value.getClass())) {
            writeParts(value, shape);
        } else {
            writeIdentity(value, shape);
        }
        enclosing.remove(enclosing.size() - 1);
    }

    private void writeContainer(Object container, boolean maskText) {
        if (container instanceof Map.Entry<?, ?> entry) {
            writeEntry(entry, maskText);
            return;
        }
        if (LazyState.isUnloaded(container)) {
            line.add("<not loaded>");
            return;
        }
        boolean map = container instanceof Map;
        line.add(map ? "{" : container instanceof Optional ? "Optional[" : "[");
        String separator = "";
        for (Iterator<?> elements = Containers.elementsOf(container);
                !line.isFull() && elements.hasNext();
                separator = ", ") {
            line.add(separator);
            Object element = elements.next();
            if (map && element instanceof Map.Entry<?, ?> entry) {
                writeEntry(entry, false);
            } else {
                write(element, maskText);
            }
        }
        line.add(map ? "}" : "]");
    }

    private void writeEntry(Map.Entry<?, ?> entry, boolean maskText) {
        int start = line.length();
        write(entry.getKey(), false);
        boolean secret = renderer.isSecretKey(entry.getKey()) || renderer.isSecret(line.from(start));
        line.add("=");
        if (secret) {
            mask(entry.getValue());
        } else if (!line.isFull()) {
            write(entry.getValue(), maskText);
        }
    }

    private void writeParts(Object value, Shape shape) {
        line.add(shape.name()).add("[");
        String separator = "";
        for (Shape.Part part : shape.parts()) {
            if (line.isFull() || part.field().isSynthetic()) {
                continue;
            }
            line.add(separator).add(part.field().getName()).add("=");
            if (part.secret()) {
                mask(part.of(value));
            } else {
                write(part.of(value), false);
            }
            separator = ", ";
        }
        line.add("]");
    }

    private void writeIdentity(Object value, Shape shape) {
        line.add(shape.name()).add("@").add(Integer.toHexString(System.identityHashCode(value)));
    }

    private void mask(@Nullable Object secret) {
        masked.accept(secret);
        line.add(Values.MASK);
    }

    private String withoutSecrets(String address) {
        if (address.length() > Plainness.MAX_TEXT) {
            return "<huge address>";
        }
        return QUERY_VALUE
                .matcher(USER_INFO.matcher(address).replaceFirst(Values.MASK))
                .replaceAll(pair -> renderer.isSecret(pair.group(1)) ? "$1=" + Values.MASK : "$0");
    }
}
