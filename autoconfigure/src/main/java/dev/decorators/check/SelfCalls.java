package dev.decorators.check;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.MethodChain;
import dev.decorators.problem.Problem;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;

/**
 * Finds where a class calls its own decorated methods past the proxy. From each method that can be called from
 * outside, it follows {@code this} through private helpers, lambdas, method references and inner classes.
 */
final class SelfCalls {

    private static final String CONSTRUCTOR = "<init>";

    private final Class<?> type;
    private final Reach reach;
    private final DecoratedClass decorated;
    private final List<MethodChain> reachable;
    private final Hierarchy hierarchy;
    private final ClassFiles files;
    private final Set<Problem> found = new LinkedHashSet<>();

    SelfCalls(Class<?> type, Reach reach, List<MethodChain> reachable) {
        this.type = type;
        this.reach = reach;
        this.decorated = reach.decorated();
        this.reachable = reachable;
        this.hierarchy = new Hierarchy(type);
        this.files = new ClassFiles(type.getClassLoader());
    }

    List<Problem> problems() {
        for (List<Method> declarations : hierarchy.methods()) {
            Method method = declarations.get(0);
            int modifiers = method.getModifiers();
            boolean helper = Modifier.isPrivate(modifiers) && method.getDeclaredAnnotations().length == 0;
            if (!Modifier.isStatic(modifiers) && !helper) {
                new Walk(method.getName(), decorated.find(method))
                        .follow(Type.getInternalName(method.getDeclaringClass()), signatureOf(method), Set.of(0));
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            new Walk(CONSTRUCTOR, null)
                    .follow(
                            Type.getInternalName(type),
                            CONSTRUCTOR + Type.getConstructorDescriptor(constructor),
                            Set.of(0));
        }
        return List.copyOf(found);
    }

    private static String signatureOf(Method method) {
        return method.getName() + Type.getMethodDescriptor(method);
    }

    /** Everything that one method does with {@code this}. */
    private final class Walk {

        private final String caller;
        private final List<Annotation> carried;
        private final Set<List<Object>> visited = new HashSet<>();

        Walk(String caller, @Nullable MethodChain chain) {
            this.caller = caller;
            this.carried = chain == null
                    ? List.of()
                    : chain.stack().installed().stream().map(Use::annotation).toList();
        }

        /** @param self the origins, in the method's own terms, that hold the bean */
        void follow(String owner, String signature, Set<Integer> self) {
            if (!visited.add(List.of(owner, signature, self))) {
                return;
            }
            for (CallSite site : files.callsIn(owner).getOrDefault(signature, List.of())) {
                Set<Integer> passed = site.slotsHolding(self);
                if (!passed.isEmpty()) {
                    visit(site, passed);
                }
            }
        }

        private void visit(CallSite site, Set<Integer> passed) {
            boolean own = hierarchy.types().stream()
                    .anyMatch(known -> Type.getInternalName(known).equals(site.owner()));
            if (own && site.virtual()) {
                if (passed.contains(0)) {
                    visitOwn(site, passed);
                }
            } else if (own) {
                follow(site.owner(), site.signature(), passed);
            } else if (site.signature().startsWith(CONSTRUCTOR) && isNested(site.owner())) {
                files.callsIn(site.owner())
                        .keySet()
                        .forEach(method -> follow(site.owner(), method, Set.of(Origins.ENCLOSING)));
            }
        }

        private void visitOwn(CallSite site, Set<Integer> passed) {
            Method callee = resolve(site);
            if (callee == null) {
                return;
            }
            MethodChain chain = decorated.find(callee);
            if (chain != null && reachable.contains(chain)) {
                check(chain);
            } else if (Modifier.isPrivate(callee.getModifiers()) || callee.isSynthetic()) {
                follow(Type.getInternalName(callee.getDeclaringClass()), site.signature(), passed);
            }
        }

        private void check(MethodChain callee) {
            boolean constructing = caller.equals(CONSTRUCTOR);
            String skipped = callee.stack().installed().stream()
                    .filter(use -> !carried.contains(use.annotation()))
                    .map(use -> use.type().label())
                    .distinct()
                    .collect(Collectors.joining(", "));
            if (skipped.isEmpty() || (reach.isDirect(callee) && !constructing)) {
                return;
            }
            String name = callee.stack().name();
            found.add(Problem.misuse(
                    name,
                    (constructing ? "The constructor of " + type.getSimpleName() : MethodStack.nameOf(type, caller))
                            + " calls " + name + " on this, so that call skips " + skipped + ".",
                    constructing
                            ? "Make the call once the bean is ready, from another bean."
                            : Reach.either(
                                    reach.cures(callee.stack()),
                                    List.of(
                                            "move the method to another bean",
                                            "call it through an injected @Lazy self"))));
        }

        private @Nullable Method resolve(CallSite site) {
            return hierarchy.types().stream()
                    .dropWhile(known -> !Type.getInternalName(known).equals(site.owner()))
                    .flatMap(known -> Arrays.stream(known.getDeclaredMethods()))
                    .filter(method -> signatureOf(method).equals(site.signature()))
                    .findFirst()
                    .orElse(null);
        }

        private boolean isNested(String name) {
            return hierarchy.types().stream().anyMatch(known -> name.startsWith(Type.getInternalName(known) + "$"));
        }
    }
}
