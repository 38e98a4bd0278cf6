package dev.decorators.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Runs through a method once and tracks where each value on the operand stack came from: the slot of a parameter
 * ({@code this} is 0), the enclosing instance, or elsewhere. That tells {@code this.a()} from {@code other.a()}. Where
 * paths that disagree meet, the origin is unknown, so doubt raises no alarm.
 */
final class Origins extends MethodVisitor {

    static final int UNKNOWN = -1;
    static final int ENCLOSING = -2;

    private final Consumer<CallSite> calls;
    private final Map<Label, Frame> jumps = new HashMap<>();
    private final List<CallSite> sites = new ArrayList<>();
    private final Set<Label> passed = new HashSet<>();
    private final Set<Integer> overwritten = new HashSet<>();
    private boolean loops;
    private Frame frame = new Frame(new ArrayList<>(), new HashMap<>());
    private boolean fallsThrough = true;

    Origins(int parameterSlots, Consumer<CallSite> calls) {
        super(SpringAsmInfo.ASM_VERSION);
        this.calls = calls;
        IntStream.range(0, parameterSlots).forEach(slot -> frame.locals.put(slot, slot));
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode >= Opcodes.DUP && opcode <= Opcodes.DUP2_X2) {
            int copied = opcode < Opcodes.DUP2 ? 1 : 2;
            List<Integer> top = pop(copied);
            List<Integer> under = pop((opcode - Opcodes.DUP) % 3);
            Stream.of(top, under, top).forEach(frame.stack::addAll);
        } else if (opcode == Opcodes.SWAP) {
            List<Integer> top = pop(1);
            Stream.of(top, pop(1)).forEach(frame.stack::addAll);
        } else if ((opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) || opcode == Opcodes.ATHROW) {
            fallsThrough = false;
        } else {
            replace(StackEffects.popped(opcode), StackEffects.pushed(opcode));
        }
    }

    @Override
    public void visitVarInsn(int opcode, int slot) {
        switch (opcode) {
            case Opcodes.ALOAD, Opcodes.ILOAD, Opcodes.FLOAD ->
                frame.stack.add(frame.locals.getOrDefault(slot, UNKNOWN));
            case Opcodes.LLOAD, Opcodes.DLOAD ->
                frame.stack.addAll(List.of(frame.locals.getOrDefault(slot, UNKNOWN), UNKNOWN));
            case Opcodes.LSTORE, Opcodes.DSTORE -> store(slot, pop(2).get(0));
            default -> store(slot, pop(1).get(0));
        }
    }

    @Override
    public void visitIincInsn(int slot, int increment) {
        store(slot, UNKNOWN);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        replace(opcode == Opcodes.NEWARRAY ? 1 : 0, 1);
    }

    @Override
    public void visitLdcInsn(Object value) {
        replace(0, value instanceof Long || value instanceof Double ? 2 : 1);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode != Opcodes.CHECKCAST) {
            replace(opcode == Opcodes.NEW ? 0 : 1, 1);
        }
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        replace(dimensions, 1);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        int size = Type.getType(descriptor).getSize();
        if (opcode == Opcodes.GETFIELD && name.equals("this$0")) {
            frame.stack.add(pop(1).get(0) == 0 ? ENCLOSING : UNKNOWN);
            return;
        }
        switch (opcode) {
            case Opcodes.GETSTATIC -> replace(0, size);
            case Opcodes.PUTSTATIC -> replace(size, 0);
            case Opcodes.GETFIELD -> replace(1, size);
            default -> replace(size + 1, 0);
        }
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean onInterface) {
        int sizes = Type.getArgumentsAndReturnSizes(descriptor);
        List<Integer> arguments = pop((sizes >> 2) - (opcode == Opcodes.INVOKESTATIC ? 1 : 0));
        boolean virtual = opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE;
        sites.add(new CallSite(owner, name + descriptor, virtual, false, arguments));
        replace(0, sizes & 3);
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... constants) {
        int sizes = Type.getArgumentsAndReturnSizes(descriptor);
        List<Integer> captured = pop((sizes >> 2) - 1);
        if (bootstrap.getOwner().equals("java/lang/invoke/LambdaMetafactory") && constants[1] instanceof Handle body) {
            boolean virtual = body.getTag() == Opcodes.H_INVOKEVIRTUAL || body.getTag() == Opcodes.H_INVOKEINTERFACE;
            sites.add(new CallSite(body.getOwner(), body.getName() + body.getDesc(), virtual, true, captured));
        }
        replace(0, sizes & 3);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        boolean compares = opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE;
        pop(opcode == Opcodes.GOTO ? 0 : (compares ? 2 : 1));
        jumpTo(target);
        fallsThrough = opcode != Opcodes.GOTO;
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
        visitLookupSwitchInsn(otherwise, new int[0], cases);
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
        pop(1);
        jumpTo(otherwise);
        Arrays.stream(cases).forEach(this::jumpTo);
        fallsThrough = false;
    }

    @Override
    public void visitLabel(Label label) {
        if (fallsThrough) {
            jumpTo(label);
        }
        // Nothing leads to an exception handler. Its stack holds the exception, which pops as unknown.
        frame = jumps.getOrDefault(label, new Frame(List.of(), frame.locals)).copy();
        fallsThrough = true;
        passed.add(label);
    }

    /** A loop may bring a later assignment back to a call, which one pass does not see. */
    @Override
    public void visitEnd() {
        for (CallSite site : sites) {
            List<Integer> origins = site.origins().stream()
                    .map(origin -> loops && origin > 0 && overwritten.contains(origin) ? UNKNOWN : origin)
                    .toList();
            calls.accept(new CallSite(site.owner(), site.signature(), site.virtual(), site.captured(), origins));
        }
    }

    private void store(int slot, int origin) {
        Integer before = frame.locals.put(slot, origin);
        if (before != null && before != origin) {
            overwritten.add(before);
        }
    }

    private void jumpTo(Label target) {
        loops |= passed.contains(target);
        jumps.merge(target, frame.copy(), Frame::meet);
    }

    private void replace(int popped, int pushed) {
        pop(popped);
        frame.stack.addAll(Collections.nCopies(pushed, UNKNOWN));
    }

    private List<Integer> pop(int slots) {
        List<Integer> popped = new ArrayList<>();
        while (popped.size() < slots) {
            popped.add(0, frame.stack.isEmpty() ? UNKNOWN : frame.stack.remove(frame.stack.size() - 1));
        }
        return popped;
    }

    private record Frame(List<Integer> stack, Map<Integer, Integer> locals) {

        Frame copy() {
            return new Frame(new ArrayList<>(stack), new HashMap<>(locals));
        }

        Frame meet(Frame other) {
            for (int slot = 0; slot < stack.size(); slot++) {
                if (slot >= other.stack.size() || !stack.get(slot).equals(other.stack.get(slot))) {
                    stack.set(slot, UNKNOWN);
                }
            }
            locals.entrySet().retainAll(other.locals.entrySet());
            return this;
        }
    }
}
