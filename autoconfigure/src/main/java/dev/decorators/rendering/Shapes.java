package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Remembers each class's {@link Shape}, and is the one way to look inside a value. */
final class Shapes {

    private final SecretNames names;
    private final Map<Class<?>, Shape> shapes = new ConcurrentHashMap<>();

    Shapes(SecretNames names) {
        this.names = names;
    }

    SecretNames names() {
        return names;
    }

    Shape of(Class<?> type) {
        Shape known = shapes.get(type);
        if (known == null) {
            known = Shape.of(type, names);
            shapes.put(type, known);
        }
        return known;
    }

    static boolean isUnloaded(Object value) {
        return value == Member.UNLOADED || LazyState.isUnloaded(value);
    }

    /**
     * The fields and the first elements of a value that is loaded.
     *
     * @param inherited what is known of the value's own place, which holds for its elements too
     */
    List<Member> membersOf(Object value, Shape shape, Secrecy inherited, int maxElements) {
        List<Member> members = new ArrayList<>();
        if (shape.view() != null) {
            for (Member member : shape.view().members().apply(value, names)) {
                members.add(FrameworkViews.isContent(member) ? member.atLeast(inherited) : member);
            }
        }
        boolean entity = LazyState.isEntity(value.getClass());
        for (Shape.Part part : shape.parts()) {
            String name = part.field().getName();
            Object content = entity && LazyState.isUnloaded(value, name)
                    ? Member.UNLOADED
                    : ReflectionUtils.getField(part.field(), value);
            members.add(new Member(Member.Kind.FIELD, name, part.secrecy(), content));
        }
        boolean opened = shape.form() == Shape.Form.CONTAINER || shape.form() == Shape.Form.OBJECT;
        if (opened && Shape.isContainer(value.getClass())) {
            boolean entries = value instanceof Map || value instanceof Map.Entry;
            Iterator<?> elements = elementsOf(value);
            for (int count = 0; count < maxElements && elements.hasNext(); count++) {
                members.add(memberFor(elements.next(), entries, inherited));
            }
        }
        pairNamesWithValues(members);
        return members;
    }

    private Member memberFor(@Nullable Object element, boolean entries, Secrecy inherited) {
        return entries && element instanceof Map.Entry<?, ?> entry
                ? new Member(Member.Kind.ENTRY, entry.getKey(), names.ofKey(entry.getKey()), entry.getValue())
                : new Member(Member.Kind.ELEMENT, null, inherited, element);
    }

    /** In {@code Header[name="X-Token", value="…"]}, and after {@code "--password"}, a neighbour names the value. */
    private void pairNamesWithValues(List<Member> members) {
        Secrecy named = Secrecy.NONE;
        for (int index = 0; index < members.size(); index++) {
            Member member = members.get(index);
            if (member.label() instanceof String label && names.holdsName(label)) {
                named = named.or(names.ofKey(member.value()));
            } else if (member.kind() == Member.Kind.ELEMENT
                    && index + 1 < members.size()
                    && member.value() instanceof String option
                    && option.startsWith("--")
                    && option.lastIndexOf('=', SecretNames.LONGEST) < 0) {
                members.set(index + 1, members.get(index + 1).atLeast(names.of(option)));
            }
        }
        for (int index = 0; named != Secrecy.NONE && index < members.size(); index++) {
            if (members.get(index).label() instanceof String label && names.holdsValue(label)) {
                members.set(index, members.get(index).atLeast(named));
            }
        }
    }

    private static Iterator<?> elementsOf(Object container) {
        if (container instanceof Map<?, ?> map) {
            return map.entrySet().iterator();
        }
        if (container instanceof Collection<?> collection) {
            return collection.iterator();
        }
        if (container instanceof Optional<?> optional) {
            return optional.stream().iterator();
        }
        if (container instanceof AtomicReference<?> reference) {
            return Collections.singleton(reference.get()).iterator();
        }
        if (container instanceof Map.Entry) {
            return List.of(container).iterator();
        }
        return IntStream.range(0, Array.getLength(container))
                .mapToObj(index -> Array.get(container, index))
                .iterator();
    }
}
