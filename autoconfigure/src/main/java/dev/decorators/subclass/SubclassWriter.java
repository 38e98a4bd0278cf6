package dev.decorators.subclass;

import dev.decorators.Call;
import dev.decorators.Invoker;
import dev.decorators.engine.MethodCall;
import dev.decorators.stack.MethodStack;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/**
 * Writes the class files of a subclass. For {@code int add(int n)} they come to:
 *
 * <pre>{@code
 * class Counter$$Decorated$$0 extends Counter {
 *     Gateway gateway;
 *     int add(int n) { return gateway == null ? super.add(n) : (int) gateway.entry(0).invoke(new Call0(this, n)); }
 *     static int body0(Counter$$Decorated$$0 self, int n) { return self.super.add(n); }
 * }
 * class Call0 extends SubclassCall {
 *     Object body() { return body0(target, n); }
 * }
 * }</pre>
 */
final class SubclassWriter {

    static final String GATEWAY = "$$gateway";

    private static final Type GATEWAY_TYPE = Type.getType(Gateway.class);
    private static final Type OBJECT = Type.getType(Object.class);
    private static final Type OBJECTS = Type.getType(Object[].class);
    private static final String TARGET = "target";
    private static final String INIT = "<init>";

    private final Class<?> userClass;
    private final String parent;
    private final Type self;
    private final List<Overriding> methods;

    SubclassWriter(Class<?> userClass, String internalName, List<Overriding> methods) {
        this.userClass = userClass;
        this.parent = Type.getInternalName(userClass);
        this.self = Type.getObjectType(internalName);
        this.methods = methods;
    }

    byte[] subclass() {
        ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        int access = Modifier.isPublic(userClass.getModifiers()) ? Opcodes.ACC_PUBLIC : 0;
        out.visit(Opcodes.V17, access | Opcodes.ACC_SUPER, self.getInternalName(), null, parent, null);
        Likeness.annotate(userClass.getDeclaredAnnotations(), type -> out.visitAnnotation(type, true));
        // Not transient: a copy that was serialized would run without its guards. As with a proxy, there is none.
        out.visitField(Opcodes.ACC_SYNTHETIC, GATEWAY, GATEWAY_TYPE.getDescriptor(), null, null);
        for (Constructor<?> constructor : userClass.getDeclaredConstructors()) {
            if (!Modifier.isPrivate(constructor.getModifiers())) {
                String descriptor = Type.getConstructorDescriptor(constructor);
                Code code = new Code(out, Opcodes.ACC_PUBLIC, INIT, descriptor);
                code.loadThis()
                        .loadArguments()
                        .invoke(Opcodes.INVOKESPECIAL, parent, INIT, descriptor)
                        .end();
            }
        }
        for (int index = 0; index < methods.size(); index++) {
            override(out, index);
            bridges(out, methods.get(index));
            Method method = methods.get(index).method();
            new Code(
                            out,
                            Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC,
                            bodyOf(index),
                            withTarget(method, Type.getReturnType(method)))
                    .loadArguments()
                    .invoke(Opcodes.INVOKESPECIAL, parent, method.getName(), Type.getMethodDescriptor(method))
                    .end();
        }
        return out.toByteArray();
    }

    byte[] callClass(int index) {
        Method method = methods.get(index).method();
        Type[] parameters = Type.getArgumentTypes(method);
        String name = callOf(index);
        String base = Type.getInternalName(
                KotlinDetector.isSuspendingFunction(method) ? SubclassCall.Suspending.class : SubclassCall.class);
        ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        out.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC, name, null, base, null);

        Code init = new Code(out, 0, INIT, withTarget(method, Type.VOID_TYPE));
        init.loadThis().invoke(Opcodes.INVOKESPECIAL, base, INIT, "()V");
        for (int field = 0; field <= parameters.length; field++) {
            Type type = field == 0 ? self : parameters[field - 1];
            String fieldName = field == 0 ? TARGET : "argument" + (field - 1);
            out.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, fieldName, type.getDescriptor(), null, null);
            init.loadThis().loadArgument(field).field(Opcodes.PUTFIELD, name, fieldName, type);
        }
        init.end();

        method(out, "target", OBJECT).own(name, TARGET, self).end();
        method(out, "index", Type.INT_TYPE).push(index).end();
        gateway(method(out, "gateway", GATEWAY_TYPE).own(name, TARGET, self)).end();

        Code values = method(out, "values", OBJECTS).push(parameters.length).type(Opcodes.ANEWARRAY, OBJECT);
        Code with = method(out, "withValues", Type.getType(MethodCall.class), OBJECTS);
        with.type(Opcodes.NEW, Type.getObjectType(name)).op(Opcodes.DUP).own(name, TARGET, self);
        for (int at = 0; at < parameters.length; at++) {
            values.op(Opcodes.DUP).push(at).own(name, "argument" + at, parameters[at]);
            values.box(method.getParameterTypes()[at]).op(Opcodes.AASTORE);
            with.loadArgument(0).push(at).op(Opcodes.AALOAD).unbox(method.getParameterTypes()[at]);
        }
        values.end();
        with.invoke(Opcodes.INVOKESPECIAL, name, INIT, withTarget(method, Type.VOID_TYPE))
                .end();

        body(method(out, "body", OBJECT).own(name, TARGET, self), index);
        return out.toByteArray();
    }

    private void body(Code code, int index) {
        Method method = methods.get(index).method();
        if (methods.get(index).lookup()) {
            String descriptor = Type.getMethodDescriptor(OBJECT, Type.getType(SubclassCall.class));
            gateway(code)
                    .loadThis()
                    .invoke(Opcodes.INVOKEVIRTUAL, GATEWAY_TYPE.getInternalName(), "lookUp", descriptor);
        } else {
            Type[] parameters = Type.getArgumentTypes(method);
            for (int at = 0; at < parameters.length; at++) {
                code.own(callOf(index), "argument" + at, parameters[at]);
            }
            code.invoke(
                    Opcodes.INVOKESTATIC,
                    self.getInternalName(),
                    bodyOf(index),
                    withTarget(method, Type.getReturnType(method)));
            code.box(method.getReturnType());
        }
        code.end();
    }

    private void override(ClassWriter out, int index) {
        Method method = methods.get(index).method();
        String descriptor = Type.getMethodDescriptor(method);
        MethodVisitor visitor = Likeness.declare(out, method, userClass);
        Code code = new Code(visitor, 0, descriptor);
        Label constructed = new Label();
        gateway(code.loadThis());
        visitor.visitJumpInsn(Opcodes.IFNONNULL, constructed);
        code.loadThis()
                .loadArguments()
                .invoke(Opcodes.INVOKESPECIAL, parent, method.getName(), descriptor)
                .leave();
        visitor.visitLabel(constructed);
        visitor.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        Type invoker = Type.getType(Invoker.class);
        gateway(code.loadThis())
                .push(index)
                .invoke(
                        Opcodes.INVOKEVIRTUAL,
                        GATEWAY_TYPE.getInternalName(),
                        "entry",
                        Type.getMethodDescriptor(invoker, Type.INT_TYPE))
                .type(Opcodes.NEW, Type.getObjectType(callOf(index)))
                .op(Opcodes.DUP)
                .loadThis()
                .loadArguments()
                .invoke(Opcodes.INVOKESPECIAL, callOf(index), INIT, withTarget(method, Type.VOID_TYPE))
                .invoke(
                        Opcodes.INVOKEINTERFACE,
                        invoker.getInternalName(),
                        "invoke",
                        Type.getMethodDescriptor(OBJECT, Type.getType(Call.class)));
        if (method.getReturnType().isPrimitive() && method.getReturnType() != void.class) {
            visitor.visitLdcInsn(MethodStack.nameOf(userClass, method.getName()));
            code.invoke(
                    Opcodes.INVOKESTATIC,
                    GATEWAY_TYPE.getInternalName(),
                    "primitive",
                    Type.getMethodDescriptor(OBJECT, OBJECT, Type.getType(String.class)));
        }
        code.unbox(method.getReturnType()).end();
    }

    /** The compiler's own bridge to an inherited method calls that with {@code super}, past the override. */
    private void bridges(ClassWriter out, Overriding overriding) {
        Method method = overriding.method();
        Set<String> written = new HashSet<>(Set.of(Type.getMethodDescriptor(method)));
        for (Method declared : overriding.declarations()) {
            if (!declared.getDeclaringClass().isAssignableFrom(method.getDeclaringClass())
                    && !hasFinalBridge(declared)
                    && written.add(Type.getMethodDescriptor(declared))) {
                int access = Opcodes.ACC_PUBLIC | Opcodes.ACC_BRIDGE | Opcodes.ACC_SYNTHETIC;
                Code code = new Code(out, access, method.getName(), Type.getMethodDescriptor(declared)).loadThis();
                for (int at = 0; at < method.getParameterCount(); at++) {
                    code.loadArgument(at).cast(method.getParameterTypes()[at]);
                }
                code.invoke(
                                Opcodes.INVOKEVIRTUAL,
                                self.getInternalName(),
                                method.getName(),
                                Type.getMethodDescriptor(method))
                        .cast(declared.getReturnType())
                        .end();
            }
        }
    }

    private boolean hasFinalBridge(Method declared) {
        Method bridge = ReflectionUtils.findMethod(userClass, declared.getName(), declared.getParameterTypes());
        return bridge != null && Modifier.isFinal(bridge.getModifiers());
    }

    private Code gateway(Code withTarget) {
        return withTarget.field(Opcodes.GETFIELD, self.getInternalName(), GATEWAY, GATEWAY_TYPE);
    }

    private static Code method(ClassWriter out, String name, Type result, Type... parameters) {
        return new Code(out, Opcodes.ACC_PUBLIC, name, Type.getMethodDescriptor(result, parameters));
    }

    private String withTarget(Method method, Type result) {
        return Type.getMethodDescriptor(
                result,
                Stream.concat(Stream.of(self), Stream.of(Type.getArgumentTypes(method)))
                        .toArray(Type[]::new));
    }

    private String callOf(int index) {
        return self.getInternalName() + "$Call" + index;
    }

    private static String bodyOf(int index) {
        return "$$body" + index;
    }
}
