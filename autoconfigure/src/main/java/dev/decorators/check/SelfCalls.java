package dev.decorators.check;

import static java.util.Objects.requireNonNull;

import dev.decorators.check.Scope.Time;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Site;
import dev.decorators.problem.Problem;
import dev.decorators.stack.Callbacks;
import dev.decorators.stack.Hierarchy;
import dev.decorators.stack.Libraries;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/**
 * Finds where a class calls its own decorated methods past the proxy. From each method that can be called from
 * outside, it follows {@code this} through private helpers, lambdas, method references and inner classes.
 */
final class SelfCalls {

    private static final String CONSTRUCTOR = "<init>";
    private static final String CONTINUATION = "kotlin/coroutines/jvm/internal/ContinuationImpl";
    private static final String FOR_COMPILERS =
            "(java\\.lang|kotlin|lombok)\\..*|.*\\.(Nullable|Non[nN]ull|NotNull|CheckForNull|Contract|\\w+ReturnValue)";

    private final Hierarchy hierarchy;
    private final Reach reach;
    private final Set<MethodChain> reachable;
    private final boolean subclassProxy;
    private final Map<String, Class<?>> types = new HashMap<>();
    private final ClassFiles files;
    private final Set<Skip> found = new LinkedHashSet<>();

    /** Calls that come by way of a method whose other advice would make up for them, were that not skipped too. */
    private final Set<Skip> pastAdvice = new LinkedHashSet<>();

    SelfCalls(Hierarchy hierarchy, Reach reach, List<MethodChain> reachable) {
        this.hierarchy = hierarchy;
        this.reach = reach;
        this.reachable = Set.copyOf(reachable);
        this.subclassProxy = reach.interfaces().isEmpty() && reach.needsProxy();
        this.files = new ClassFiles(hierarchy.type().getClassLoader());
        hierarchy.types().forEach(type -> types.put(Type.getInternalName(type), type));
    }

    List<Problem> problems() {
        for (List<Method> declarations : hierarchy.methods()) {
            Method method = declarations.get(0);
            int modifiers = method.getModifiers();
            boolean helper = Modifier.isPrivate(modifiers) && !mayBeCalledByReflection(method);
            if (!Modifier.isStatic(modifiers) && !helper && !runsOnProxy(declarations)) {
                new Walk(callerOf(declarations), found).follow(method, Scope.of(method));
            }
        }
        String type = Type.getInternalName(hierarchy.type());
        for (Constructor<?> constructor : hierarchy.type().getDeclaredConstructors()) {
            new Walk(null, found)
                    .follow(type, CONSTRUCTOR + Type.getConstructorDescriptor(constructor), Scope.ofConstructor());
        }
        Map<Problem, MethodChain> problems = new LinkedHashMap<>();
        found.forEach(skip -> skip.problem(reach).ifPresent(problem -> problems.put(problem, skip.callee())));
        Set<MethodChain> reported = Set.copyOf(problems.values());
        pastAdvice.stream()
                .filter(skip -> !reported.contains(skip.callee()))
                .forEach(skip -> skip.problem(reach).ifPresent(problem -> problems.put(problem, skip.callee())));
        return List.copyOf(problems.keySet());
    }

    /** Any annotation may be a framework's cue to call the method, except those that are for compilers. */
    private static boolean mayBeCalledByReflection(Method method) {
        return Arrays.stream(method.getDeclaredAnnotations())
                .anyMatch(annotation -> !annotation.annotationType().getName().matches(FOR_COMPILERS));
    }

    /** A class proxy cannot pass such a method on, so there {@code this} is the proxy and nothing is skipped. */
    private boolean runsOnProxy(List<Method> declarations) {
        int modifiers = declarations.get(0).getModifiers();
        return subclassProxy
                && (Modifier.isFinal(modifiers) || Modifier.isPrivate(modifiers))
                && (!Modifier.isPrivate(modifiers) || Callbacks.isHandler(declarations))
                && !Callbacks.isOnlyForTheBeanItself(declarations);
    }

    private Skip.Caller callerOf(List<Method> declarations) {
        Method method = declarations.get(0);
        MethodChain chain = reach.decorated().find(method);
        List<Annotation> decorators = chain != null && reachable.contains(chain)
                ? chain.build().sites().stream().map(Site::annotation).toList()
                : List.of();
        boolean advised =
                Hierarchy.isInheritable(method, hierarchy.type()) && !Callbacks.isOnlyForTheBeanItself(declarations);
        return new Skip.Caller(
                method, decorators, () -> advised ? reach.arrangement().adviceOn(declarations) : List.of());
    }

    /** The class or supertype that has this name, or that the class of this name is nested in. */
    private @Nullable Class<?> homeOf(String name) {
        int nested = name.lastIndexOf('$');
        return types.containsKey(name) || nested < 0 ? types.get(name) : homeOf(name.substring(0, nested));
    }

    private @Nullable Method resolve(CallSite site) {
        return hierarchy.types().stream()
                .dropWhile(known -> known != types.get(site.owner()))
                .flatMap(known -> Arrays.stream(known.getDeclaredMethods()))
                .filter(method -> site.signature().startsWith(method.getName())
                        && FieldUse.signatureOf(method).equals(site.signature()))
                .findFirst()
                .orElse(null);
    }

    /** Everything that one method or constructor does with {@code this}. */
    private final class Walk {

        private final Skip.@Nullable Caller caller;
        private final Set<Skip> skips;
        private final Set<List<Object>> visited = new HashSet<>();
        private @Nullable Walk beyondAdvice;

        Walk(Skip.@Nullable Caller caller, Set<Skip> skips) {
            this.caller = caller;
            this.skips = skips;
        }

        void follow(Method method, Scope scope) {
            follow(Type.getInternalName(method.getDeclaringClass()), FieldUse.signatureOf(method), scope);
        }

        void follow(String owner, String signature, Scope scope) {
            if (!visited.add(List.of(owner, signature, scope))) {
                return;
            }
            List<CallSite> sites = files.callsIn(owner).getOrDefault(signature, List.of());
            for (int index = 0; index < sites.size(); index++) {
                CallSite site = sites.get(index);
                if (!Collections.disjoint(site.origins(), scope.self())) {
                    Scope inner = scope.passedOn(site);
                    boolean function = site.captured() || !types.containsKey(site.owner());
                    CallSite taker = index + 1 < sites.size() ? sites.get(index + 1) : null;
                    visit(owner, site, function ? inner.handedTo(taker) : inner);
                }
            }
        }

        private void visit(String owner, CallSite site, Scope scope) {
            boolean own = types.containsKey(site.owner());
            Method callee = own && scope.self().contains(0) ? resolve(site) : null;
            if (own && site.virtual()) {
                if (callee != null) {
                    visitOwn(owner, callee, scope);
                }
            } else if (own) {
                if (callee == null || !skipsBySuper(owner, callee, scope)) {
                    follow(site.owner(), site.signature(), scope);
                }
            } else if (site.signature().startsWith(CONSTRUCTOR) && isInnerCode(site.owner())) {
                files.callsIn(site.owner()).keySet().forEach(method -> follow(site.owner(), method, scope.enclosing()));
            }
        }

        private void visitOwn(String owner, Method callee, Scope scope) {
            boolean constructing = scope.time() == Time.WHILE_CONSTRUCTING;
            MethodChain chain = reach.decorated().find(callee);
            if (chain != null && reachable.contains(chain)) {
                if (constructing || !reach.isDirect(chain)) {
                    skips.add(new Skip(caller, requireNonNull(homeOf(owner)), chain, scope, false));
                }
                return;
            }
            Method runs = callee.isSynthetic() ? callee : ClassUtils.getMostSpecificMethod(callee, hierarchy.type());
            if (Modifier.isPrivate(callee.getModifiers())
                    || callee.isSynthetic()
                    || runsOnProxy(List.of(callee))
                    || constructing) {
                follow(runs, scope);
            } else if (!Libraries.supplies(runs.getDeclaringClass(), hierarchy.type())
                    && !reach.arrangement().adviceOn(List.of(runs)).isEmpty()) {
                beyondAdvice().follow(runs, scope);
            }
        }

        private Walk beyondAdvice() {
            if (beyondAdvice == null) {
                beyondAdvice = skips == pastAdvice ? this : new Walk(caller, pastAdvice);
            }
            return beyondAdvice;
        }

        /** Notes a call of {@code super.other()}, which only woven code decorates. An override's own is in its chain. */
        private boolean skipsBySuper(String owner, Method callee, Scope scope) {
            MethodChain chain = reach.decorated().find(callee);
            boolean skipped = chain != null
                    && reachable.contains(chain)
                    && chain.stack().method().equals(callee)
                    && Hierarchy.isInheritable(callee, hierarchy.type())
                    && !(caller != null && caller.method().equals(callee))
                    && !(reach.isDirect(chain) && reach.objectClass() == hierarchy.type());
            if (skipped) {
                skips.add(new Skip(caller, requireNonNull(homeOf(owner)), requireNonNull(chain), scope, true));
            }
            return skipped;
        }

        /** The class that resumes a {@code suspend} function calls it again, which is no call of the user's. */
        private boolean isInnerCode(String name) {
            return homeOf(name) != null
                    && files.callsIn(name).values().stream()
                            .flatMap(List::stream)
                            .noneMatch(site -> site.owner().equals(CONTINUATION));
        }
    }
}
