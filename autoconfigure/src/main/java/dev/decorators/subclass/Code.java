package dev.decorators.subclass;

import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** Writes one method's instructions. */
final class Code {

    private final MethodVisitor out;
    private final Type[] parameters;
    private final Type result;
    private final int firstSlot;

    Code(ClassWriter owner, int access, String name, String descriptor) {
        this(owner.visitMethod(access, name, descriptor, null, null), access, descriptor);
    }

    Code(MethodVisitor out, int access, String descriptor) {
        this.out = out;
        this.parameters = Type.getArgumentTypes(descriptor);
        this.result = Type.getReturnType(descriptor);
        this.firstSlot = (access & Opcodes.ACC_STATIC) == 0 ? 1 : 0;
        out.visitCode();
    }

    Code loadThis() {
        out.visitVarInsn(Opcodes.ALOAD, 0);
        return this;
    }

    Code loadArgument(int index) {
        int slot = firstSlot;
        for (int before = 0; before < index; before++) {
            slot += parameters[before].getSize();
        }
        out.visitVarInsn(parameters[index].getOpcode(Opcodes.ILOAD), slot);
        return this;
    }

    Code loadArguments() {
        for (int index = 0; index < parameters.length; index++) {
            loadArgument(index);
        }
        return this;
    }

    /** Loads a field of {@code this}. */
    Code own(String owner, String name, Type type) {
        return loadThis().field(Opcodes.GETFIELD, owner, name, type);
    }

    Code field(int opcode, String owner, String name, Type type) {
        out.visitFieldInsn(opcode, owner, name, type.getDescriptor());
        return this;
    }

    Code push(int number) {
        out.visitIntInsn(Opcodes.SIPUSH, number);
        return this;
    }

    Code op(int opcode) {
        out.visitInsn(opcode);
        return this;
    }

    Code type(int opcode, Type type) {
        out.visitTypeInsn(opcode, type.getInternalName());
        return this;
    }

    Code invoke(int opcode, String owner, String name, String descriptor) {
        out.visitMethodInsn(opcode, owner, name, descriptor, opcode == Opcodes.INVOKEINTERFACE);
        return this;
    }

    Code cast(Class<?> type) {
        return type.isPrimitive() || type == Object.class ? this : type(Opcodes.CHECKCAST, Type.getType(type));
    }

    /** Turns what is on the stack, which for {@code void} is nothing, into an object. */
    Code box(Class<?> type) {
        if (type == void.class) {
            return op(Opcodes.ACONST_NULL);
        }
        Type boxed = Type.getType(ClassUtils.resolvePrimitiveIfNecessary(type));
        return type.isPrimitive()
                ? invoke(
                        Opcodes.INVOKESTATIC,
                        boxed.getInternalName(),
                        "valueOf",
                        Type.getMethodDescriptor(boxed, Type.getType(type)))
                : this;
    }

    /** Turns the object on the stack into the type. Any kind of number will do for a number, as with a class proxy. */
    Code unbox(Class<?> type) {
        if (type == void.class) {
            return op(Opcodes.POP);
        }
        if (!type.isPrimitive()) {
            return cast(type);
        }
        Class<?> boxed = type == boolean.class || type == char.class
                ? ClassUtils.resolvePrimitiveIfNecessary(type)
                : Number.class;
        return cast(boxed)
                .invoke(
                        Opcodes.INVOKEVIRTUAL,
                        Type.getInternalName(boxed),
                        type.getName() + "Value",
                        Type.getMethodDescriptor(Type.getType(type)));
    }

    void leave() {
        op(result.getOpcode(Opcodes.IRETURN));
    }

    void end() {
        leave();
        out.visitMaxs(0, 0);
        out.visitEnd();
    }
}
