package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Writes one value. Every step adds to the line, so the line's limit bounds the work. */
final class ValueWriter {

    private static final int MAX_DEPTH = 12;

    private final CallSecrets secrets;
    private final Shapes shapes;
    private final Line line;
    private final Detail detail;
    private final @Nullable Object bean;
    private final List<Object> enclosing = new ArrayList<>();

    /** @param bean the object whose method is being called, which is shown by its class */
    ValueWriter(CallSecrets secrets, Line line, Detail detail, @Nullable Object bean) {
        this.secrets = secrets;
        this.shapes = secrets.shapes();
        this.line = line;
        this.detail = detail;
        this.bean = bean;
    }

    void write(@Nullable Object given, Secrecy secrecy) {
        if (secrecy.hides(given)) {
            if (given != null && shapes.of(given.getClass()).form().isSingleValue() && !(given instanceof Boolean)) {
                secrets.learn(given);
            }
            line.addMask();
        } else if (given == null) {
            line.add("null");
        } else if (given instanceof FrameworkViews.Words words) {
            line.add(secrets.read(words.text()), false);
        } else {
            Object value = LazyState.unproxied(given);
            writeByForm(value, shapes.of(value.getClass()), secrecy);
        }
    }

    private void writeByForm(Object value, Shape shape, Secrecy secrecy) {
        switch (shape.form()) {
            case TEXT -> line.add(secrets.read((CharSequence) value), true);
            case VALUE -> writeValue(value, shape);
            case ENUM -> line.add(new Passage(((Enum<?>) value).name(), secrets.limit()), false);
            case RAW -> line.add(value.getClass().getComponentType() + "[" + Array.getLength(value) + "]");
            default -> writeNested(value, shape, secrecy);
        }
    }

    private void writeValue(Object value, Shape shape) {
        if (Shape.isHugeNumber(value)) {
            line.add("<huge " + shape.name() + ">");
        } else if (value instanceof Number || value instanceof Boolean) {
            line.add(new Passage(value.toString(), secrets.limit()), false);
        } else {
            line.add(secrets.read(value.toString()), false);
        }
    }

    private void writeNested(Object value, Shape shape, Secrecy secrecy) {
        Class<?> entity = LazyState.entityClassOf(value);
        if (enclosing.stream().anyMatch(outer -> outer == value)) {
            line.add("<cycle>");
        } else if (enclosing.size() >= MAX_DEPTH) {
            line.add("<deep>");
        } else if (entity == null && Shapes.isUnloaded(value)) {
            line.add("<not loaded>");
        } else {
            enclosing.add(value);
            if (entity != null) {
                writeEntity(value, shapes.of(entity), LazyState.idOf(value));
            } else {
                writeLoaded(value, shape, secrecy);
            }
            enclosing.remove(enclosing.size() - 1);
        }
    }

    private void writeLoaded(Object value, Shape shape, Secrecy secrecy) {
        switch (shape.form()) {
            case CONTAINER -> writeContainer(value, shape, secrecy);
            case RECORD -> writeFields(shape, membersOf(value, shape, secrecy));
            case VIEW -> writeView(value, shape, secrecy);
            case OBJECT, DATA_CLASS -> writeObject(value, shape, secrecy);
            case THROWABLE -> writeFailure((Throwable) value, shape);
            default -> line.add(shape.name());
        }
    }

    /** One with a {@code toString} of its own may be keeping its message back. */
    private void writeFailure(Throwable failure, Shape shape) {
        String message = shape.ownText() ? null : failure.getMessage();
        line.add(shape.name());
        if (message != null) {
            line.add(": ").add(secrets.read(message), false);
        }
    }

    private void writeContainer(Object container, Shape shape, Secrecy secrecy) {
        List<Member> members = membersOf(container, shape, secrecy);
        if (container instanceof Map.Entry) {
            writeAll(members);
            return;
        }
        boolean map = container instanceof Map;
        line.add(map ? "{" : container instanceof Optional ? "Optional[" : "[");
        writeAll(members);
        line.add(map ? "}" : "]");
    }

    private void writeView(Object value, Shape shape, Secrecy secrecy) {
        List<Member> members;
        try {
            members = membersOf(value, shape, secrecy);
        } catch (RuntimeException noLongerInUse) {
            members = List.of();
        }
        if (members.isEmpty()) {
            line.add(shape.name());
        } else if (members.get(0).kind() == Member.Kind.ELEMENT) {
            writeAll(members);
        } else {
            writeFields(shape, members);
        }
    }

    private void writeObject(Object value, Shape shape, Secrecy secrecy) {
        if (detail == Detail.ALL_FIELDS && value != bean) {
            writeFields(shape, membersOf(value, shape, secrecy));
            return;
        }
        Shape.Part id = shape.idPart();
        if (id != null && shape.form() == Shape.Form.OBJECT) {
            writeEntity(value, shape, ReflectionUtils.getField(id.field(), value));
            return;
        }
        OwnText own = new OwnText(secrets);
        String text = mayAsk(value, shape) ? own.of(value) : null;
        if (shape.form() == Shape.Form.DATA_CLASS && value != bean && (text == null || own.metSecret())) {
            ToStringCode code = shape.code().get();
            writeFields(
                    shape,
                    membersOf(value, shape, secrecy).stream()
                            .filter(member -> code.names(String.valueOf(member.label())))
                            .toList());
        } else if (text == null) {
            line.add(shape.name());
        } else if (secrecy == Secrecy.IF_RANDOM && secrecy.hides(text)) {
            line.addMask();
        } else {
            line.add(own.masked(text), false);
        }
    }

    /** The id comes first, so that the cut never takes it. */
    private void writeEntity(Object entity, Shape shape, @Nullable Object id) {
        Secrecy ofId = shape.parts().stream()
                .filter(Shape.Part::id)
                .map(Shape.Part::secrecy)
                .reduce(Secrecy.ID, Secrecy::or);
        boolean loaded = !Shapes.isUnloaded(entity);
        OwnText own = new OwnText(secrets);
        String text = loaded && detail == Detail.OWN_TEXT && mayAsk(entity, shape) ? own.of(entity) : null;
        int name = shape.name().length();
        boolean bracketed = text != null
                && text.startsWith(shape.name())
                && text.length() > name + 2
                && "[{(".indexOf(text.charAt(name)) >= 0;
        if (text != null && bracketed && text.startsWith("id=", name + 1)) {
            line.add(own.masked(text), false);
            return;
        }
        line.add(shape.name())
                .add(text != null && bracketed ? text.substring(name, name + 1) : "[")
                .add("id=");
        write(id, ofId);
        if (text != null) {
            line.add(", ").add(own.masked(bracketed ? text.substring(name + 1) : text), false);
        } else if (loaded) {
            writeOtherFields(entity, shape);
        }
        line.add(bracketed ? "" : "]");
    }

    /** Unless all are wanted, only those that kept its {@code toString} from being called. */
    private void writeOtherFields(Object entity, Shape shape) {
        for (Member member : membersOf(entity, shape, Secrecy.NONE)) {
            Object value = member.value();
            if (detail == Detail.ALL_FIELDS) {
                if (!"id".equals(member.label())) {
                    line.add(", ");
                    write(member);
                }
            } else if (value != null
                    && Shapes.isUnloaded(value)
                    && shape.code().get().names(String.valueOf(member.label()))) {
                line.add(", " + member.label() + "=<not loaded>");
            }
        }
    }

    private boolean mayAsk(Object value, Shape shape) {
        return shape.ownText() && detail != Detail.CLASS_ONLY && value != bean;
    }

    /** No element is shorter than its separator. */
    private List<Member> membersOf(Object value, Shape shape, Secrecy secrecy) {
        return shapes.membersOf(value, shape, secrecy, line.room() / 2 + 2);
    }

    private void writeFields(Shape shape, List<Member> members) {
        line.add(shape.name()).add("[");
        writeAll(members);
        line.add("]");
    }

    private void writeAll(List<Member> members) {
        for (int index = 0; index < members.size() && !line.isFull(); index++) {
            if (index > 0) {
                line.add(", ");
            }
            write(members.get(index));
        }
    }

    private void write(Member member) {
        Secrecy secrecy = member.secrecy();
        if (member.kind() == Member.Kind.FIELD) {
            line.add(member.label() + "=");
        } else if (member.kind() == Member.Kind.ENTRY) {
            int start = line.length();
            write(member.label(), Secrecy.NONE);
            if (!(member.label() instanceof CharSequence || member.label() instanceof Number)) {
                secrecy = secrecy.or(shapes.names().of(line.from(start)));
            }
            line.add("=");
        }
        if (!line.isFull()) {
            write(member.value(), secrecy);
        }
    }

    /** How an object is shown that is no record, container or framework's object. */
    enum Detail {
        OWN_TEXT,
        ALL_FIELDS,
        /** While some {@code toString} is already running for us, which must not start the next. */
        CLASS_ONLY
    }
}
