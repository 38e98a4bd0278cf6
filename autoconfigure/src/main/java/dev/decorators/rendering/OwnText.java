package dev.decorators.rendering;

import dev.decorators.toolkit.LazyState;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gets what an object's own {@code toString} shows, less its secrets. That is called only if all that it can touch is
 * small, loaded, free of cycles and open to inspection. The check is bounded, and running out counts as a no.
 */
final class OwnText {

    private static final int MAX_VALUES = 1_000;
    private static final int MAX_TEXT = 20_000;
    private static final int MAX_DEPTH = 32;

    private final CallSecrets secrets;
    private final Shapes shapes;

    /** Here even the shortest secret is taken out, since this text is known to be made from it. */
    private final KnownSecrets inside = new KnownSecrets(1);

    private final Set<String> secretNames = new HashSet<>();
    private final List<Member> secretsRead = new ArrayList<>();
    private final List<Object> enclosing = new ArrayList<>();
    private int values;
    private int text;

    OwnText(CallSecrets secrets) {
        this.secrets = secrets;
        this.shapes = secrets.shapes();
    }

    /** The text, or {@code null} if it cannot be had or cannot be made safe. */
    @Nullable
    String of(Object value) {
        try {
            String own = allows(value, Secrecy.NONE, false, false) ? value.toString() : null;
            return own == null || secretsRead.stream().anyMatch(secret -> isDisguised(secret, own)) ? null : own;
        } catch (Throwable hostile) {
            return null;
        }
    }

    /** Some or all of that text, with the object's secrets hidden. */
    Passage masked(String own) {
        Passage passage = secrets.read(own, secretNames);
        inside.hideIn(passage);
        return passage;
    }

    boolean metSecret() {
        return inside.size() > 0 || !secretNames.isEmpty();
    }

    /** A secret that was read, but stands there neither as it is nor behind its name, may be there in another form. */
    private static boolean isDisguised(Member secret, String own) {
        KnownSecrets alone = new KnownSecrets(1);
        alone.add(String.valueOf(secret.label()) + '=');
        alone.add(String.valueOf(secret.label()) + ':');
        if (secret.value() != null) {
            alone.add(secret.value());
        }
        Passage passage = new Passage(own, MAX_TEXT);
        alone.hideIn(passage);
        return !passage.hasSecret();
    }

    /** @param deep whether the code that has the value may call any of its methods */
    private boolean allows(@Nullable Object given, Secrecy secrecy, boolean secret, boolean deep) {
        if (given == null) {
            return true;
        }
        Object value = LazyState.unproxied(given);
        if (++values > MAX_VALUES || Shapes.isUnloaded(value)) {
            return false;
        }
        Shape shape = shapes.of(value.getClass());
        if (shape.form().isSingleValue()) {
            return allowsSingle(value, secret);
        }
        if (enclosing.stream().anyMatch(outer -> outer == value)) {
            return deep;
        }
        return switch (shape.form()) {
            case CONTAINER, RECORD, DATA_CLASS, OBJECT -> allowsMembers(value, shape, secrecy, secret, deep);
            // Shows the message, which is searched like any text.
            case THROWABLE -> !secret && !shape.ownText() && !deep;
            default -> value.getClass() == Object.class;
        };
    }

    private boolean allowsSingle(Object value, boolean secret) {
        int length = value instanceof CharSequence characters ? characters.length() : sizeOf(value);
        text += Math.min(length, MAX_TEXT + 1);
        if (text > MAX_TEXT || Shape.isHugeNumber(value)) {
            return false;
        }
        if (secret) {
            inside.add(value);
            inside.add(value instanceof Enum ? value.toString() : value);
        }
        return true;
    }

    private boolean allowsMembers(Object value, Shape shape, Secrecy secrecy, boolean secret, boolean deep) {
        ToStringCode code = shape.form() == Shape.Form.CONTAINER || shape.form() == Shape.Form.RECORD
                ? null
                : shape.code().get();
        boolean all = deep || code == null || code.readsAll();
        boolean unseen = code != null && all && !shape.complete() && !Shape.isContainer(value.getClass());
        if (unseen || sizeOf(value) > MAX_VALUES || enclosing.size() >= MAX_DEPTH || computesSecret(code, shape)) {
            return false;
        }
        enclosing.add(value);
        boolean deeper = deep || (code != null && code.reachesIn());
        for (Member member : shapes.membersOf(value, shape, secrecy, MAX_VALUES + 1)) {
            boolean field = member.kind() == Member.Kind.FIELD;
            boolean named = field && code != null && code.names(String.valueOf(member.label()));
            if (field && member.isSecret()) {
                note(member, named && !deep);
            }
            boolean allowed = (field && !all && !named)
                    || ((field || allows(member.label(), Secrecy.NONE, secret, deeper))
                            && allows(member.value(), member.secrecy(), secret || member.isSecret(), deeper));
            if (!allowed) {
                return false;
            }
        }
        enclosing.remove(enclosing.size() - 1);
        return true;
    }

    private void note(Member secret, boolean read) {
        secretNames.add(String.valueOf(secret.label()));
        Object value = secret.value();
        boolean single = value != null && shapes.of(value.getClass()).form().isSingleValue();
        if (read && single && !"".equals(value)) {
            secretsRead.add(secret);
        }
    }

    /** A marked getter without a field has a value that we cannot see. */
    private static boolean computesSecret(@Nullable ToStringCode code, Shape shape) {
        for (Method getter : code == null ? Set.<Method>of() : code.markedGetters()) {
            String name = getter.getName();
            if (shape.parts().stream()
                    .map(part -> part.field().getName())
                    .noneMatch(field -> name.equals(field)
                            || name.equalsIgnoreCase("get" + field)
                            || name.equalsIgnoreCase("is" + field))) {
                return true;
            }
        }
        return false;
    }

    private static int sizeOf(Object value) {
        if (value instanceof Collection<?> collection) {
            return collection.size();
        }
        return value instanceof Map<?, ?> map ? map.size() : value.getClass().isArray() ? Array.getLength(value) : 0;
    }
}
