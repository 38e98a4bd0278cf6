package dev.decorators.check;

import dev.decorators.stack.Hierarchy;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;

/**
 * Tells whether a method that runs on a class proxy itself meets the proxy's empty fields. One that only calls methods
 * which the proxy passes on does not.
 */
final class FieldUse extends MethodVisitor {

    private final Map<String, Class<?>> types = new HashMap<>();
    private final Set<Method> visited = new HashSet<>();
    private boolean found;

    private FieldUse(Hierarchy hierarchy) {
        super(SpringAsmInfo.ASM_VERSION);
        hierarchy.types().forEach(type -> types.put(Type.getInternalName(type), type));
    }

    /** True also if the bytecode cannot be read. */
    static boolean isIn(Method method, Hierarchy hierarchy) {
        FieldUse use = new FieldUse(hierarchy);
        use.read(method);
        return use.found;
    }

    static String signatureOf(Method method) {
        return method.getName() + Type.getMethodDescriptor(method);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        found |= (opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD) && types.containsKey(owner);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean onInterface) {
        if (name.equals("<init>")) {
            // An inner class is handed its enclosing instance first, and may read that one's fields.
            found |= types.keySet().stream()
                    .anyMatch(type -> owner.startsWith(type + "$") && descriptor.startsWith("(L" + type + ";"));
        } else {
            follow(types.get(owner), name + descriptor, opcode == Opcodes.INVOKESPECIAL);
        }
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... constants) {
        for (Object constant : constants) {
            if (constant instanceof Handle body) {
                follow(types.get(body.getOwner()), body.getName() + body.getDesc(), false);
            }
        }
    }

    private void follow(@Nullable Class<?> owner, String signature, boolean direct) {
        if (owner != null) {
            Arrays.stream(owner.getDeclaredMethods())
                    .filter(method -> signature.equals(signatureOf(method)))
                    .findFirst()
                    .ifPresentOrElse(
                            method -> follow(method, direct), () -> follow(owner.getSuperclass(), signature, direct));
        }
    }

    private void follow(Method method, boolean direct) {
        boolean passedOn = (method.getModifiers() & (Modifier.PRIVATE | Modifier.FINAL | Modifier.STATIC)) == 0;
        if ((direct || !passedOn) && method.getDeclaringClass() != Object.class) {
            read(method);
        }
    }

    private void read(Method method) {
        if (found || !visited.add(method)) {
            return;
        }
        Class<?> owner = method.getDeclaringClass();
        ClassVisitor finder = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, String generic, String[] thrown) {
                return signatureOf(method).equals(name + descriptor) ? FieldUse.this : null;
            }
        };
        try (InputStream bytes =
                new ClassPathResource("/" + Type.getInternalName(owner) + ".class", owner).getInputStream()) {
            new ClassReader(bytes).accept(finder, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        } catch (IOException | RuntimeException unreadable) {
            found = true;
        }
    }
}
