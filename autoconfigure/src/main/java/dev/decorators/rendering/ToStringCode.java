package dev.decorators.rendering;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.util.ReflectionUtils;

/**
 * What a class's {@code toString} touches, read from its class file, so that it is called only when that is harmless.
 * Code that cannot be read or followed is taken to touch everything.
 */
final class ToStringCode {

    private static final String ENHANCED_READ = "$$_hibernate_read_";

    private final Class<?> type;
    private final Set<String> fields = new HashSet<>();
    private final Set<Method> methods = new HashSet<>();
    private final Set<Method> markedGetters = new HashSet<>();
    private boolean readsAll;
    private boolean reachesIn;
    private boolean handWritten;

    ToStringCode(Class<?> type) {
        this.type = type;
        follow(type, "toString");
    }

    /** Whether it names the field, itself or in a method of the object. */
    boolean names(String field) {
        return fields.contains(field);
    }

    /** Whether it hands the object to other code. */
    boolean readsAll() {
        return readsAll;
    }

    /** Whether it may do more with the values of the fields than call their {@code toString}. */
    boolean reachesIn() {
        return reachesIn || readsAll;
    }

    /** Whether there is a sign of an author. Without one, that of a record or a data class is the compiler's. */
    boolean isHandWritten() {
        return handWritten;
    }

    /** The methods of the object that it runs and that are marked as secret. */
    Set<Method> markedGetters() {
        return markedGetters;
    }

    private void follow(Class<?> from, String name) {
        Method method = ReflectionUtils.findMethod(from, name);
        if (name.startsWith(ENHANCED_READ)) {
            fields.add(name.substring(ENHANCED_READ.length()));
        } else if (method == null) {
            readsAll = true;
        } else if (method.getDeclaringClass() == Object.class) {
            if (name.equals("toString")) {
                follow(type, "hashCode");
            }
        } else if (methods.add(method)) {
            reachesIn |= name.equals("hashCode");
            if (Marks.isNeverShown(method)) {
                markedGetters.add(method);
            }
            read(method);
        }
    }

    private void read(Method method) {
        Class<?> owner = method.getDeclaringClass();
        try (InputStream file = owner.getResourceAsStream("/" + owner.getName().replace('.', '/') + ".class")) {
            if (file == null || Shape.isOfJdk(owner)) {
                readsAll = true;
                return;
            }
            ClassVisitor finder = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public @Nullable MethodVisitor visitMethod(
                        int access, String name, String descriptor, String signature, String[] exceptions) {
                    boolean wanted = name.equals(method.getName()) && descriptor.startsWith("()");
                    return wanted && (access & Opcodes.ACC_BRIDGE) == 0 ? new Instructions(owner) : null;
                }
            };
            new ClassReader(file).accept(finder, ClassReader.SKIP_FRAMES);
        } catch (IOException | RuntimeException unreadable) {
            readsAll = true;
        }
    }

    /** Follows {@code this} only where the next instruction reads a field of it or calls a getter. */
    private final class Instructions extends MethodVisitor {

        private final Class<?> owner;
        private boolean thisOnTop;
        private boolean hasLines;
        private boolean ofRecord;

        Instructions(Class<?> owner) {
            super(SpringAsmInfo.ASM_VERSION);
            this.owner = owner;
        }

        @Override
        public void visitVarInsn(int opcode, int variable) {
            other();
            thisOnTop = opcode == Opcodes.ALOAD && variable == 0;
        }

        @Override
        public void visitFieldInsn(int opcode, String holder, String name, String descriptor) {
            if (opcode == Opcodes.GETFIELD && thisOnTop) {
                thisOnTop = false;
                fields.add(name);
            } else {
                reachesIn |= opcode == Opcodes.GETFIELD;
                other();
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String holder, String name, String descriptor, boolean onInterface) {
            if (thisOnTop && opcode != Opcodes.INVOKESTATIC && descriptor.startsWith("()")) {
                thisOnTop = false;
                boolean own = holder.equals(owner.getName().replace('.', '/'));
                if (opcode == Opcodes.INVOKESPECIAL && onInterface && !own) {
                    readsAll = true;
                } else {
                    follow(
                            opcode != Opcodes.INVOKESPECIAL ? startFor(name) : own ? owner : owner.getSuperclass(),
                            name);
                }
            } else {
                reachesIn |= !holder.startsWith("java/") && !(name.equals("toString") && descriptor.startsWith("()"));
                other();
            }
        }

        /** A private method is not overridden by one of the same name. */
        private Class<?> startFor(String name) {
            Method declared = ReflectionUtils.findMethod(owner, name);
            return declared != null && Modifier.isPrivate(declared.getModifiers()) ? owner : type;
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            ofRecord |= bootstrap.getOwner().equals("java/lang/runtime/ObjectMethods");
            reachesIn |= !bootstrap.getOwner().equals("java/lang/invoke/StringConcatFactory");
            other();
        }

        @Override
        public void visitLineNumber(int line, Label start) {
            hasLines = true;
        }

        @Override
        public void visitEnd() {
            // Kotlin gives what it generates no line numbers.
            handWritten |= type.isRecord() ? !ofRecord : hasLines;
        }

        @Override
        public void visitInsn(int opcode) {
            other();
        }

        @Override
        public void visitIntInsn(int opcode, int operand) {
            other();
        }

        @Override
        public void visitTypeInsn(int opcode, String name) {
            other();
        }

        @Override
        public void visitJumpInsn(int opcode, Label label) {
            other();
        }

        @Override
        public void visitLdcInsn(Object constant) {
            other();
        }

        private void other() {
            readsAll |= thisOnTop;
            thisOnTop = false;
        }
    }
}
