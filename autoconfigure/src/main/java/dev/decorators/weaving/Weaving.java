package dev.decorators.weaving;

import dev.decorators.engine.DecoratedClass;
import dev.decorators.engine.DecoratedObject;
import dev.decorators.engine.Engine;
import dev.decorators.engine.Entrance;
import dev.decorators.engine.MethodChain;
import dev.decorators.engine.Obstacle;
import dev.decorators.engine.WayIn;
import dev.decorators.engine.WeakIdentityMap;
import dev.decorators.problem.Problem;
import dev.decorators.stack.MethodStack;
import dev.decorators.stack.Use;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way in through code that AspectJ has woven. */
public final class Weaving implements WayIn {

    /**
     * Woven code belongs to the JVM and is handed nothing but the object, so this static map tells it which application
     * the object belongs to. An application's entries go when it closes.
     */
    private static final WeakIdentityMap<Member> MEMBERS = new WeakIdentityMap<>();

    private final Engine engine;
    private final boolean active;
    private final ThreadLocal<Entrance.@Nullable Pass> passes = new ThreadLocal<>();

    /** @param active whether the application runs in this mode, rather than only being told what it would cure */
    public Weaving(Engine engine, boolean active) {
        this.engine = engine;
        this.active = active;
    }

    @Override
    public boolean reaches(Class<?> objectClass, MethodStack stack) {
        return engine.isOwn(objectClass, stack) && Weaver.hasWoven(stack.method());
    }

    @Override
    public @Nullable Entrance admit(Object target, DecoratedClass decorated) {
        return decorated.installed().stream().anyMatch(chain -> reaches(target.getClass(), chain.stack()))
                ? MEMBERS.putIfAbsent(target, new Member(this, engine.instanceOf(decorated)))
                : null;
    }

    @Override
    public boolean keepsOrder() {
        return false;
    }

    @Override
    public @Nullable Obstacle missed(MethodStack stack, Use use) {
        return Weaver.canWeave(stack.method()) && isSeen(stack, use)
                ? new Obstacle(
                        "its class was not woven",
                        "Check that no aop.xml excludes "
                                + stack.method().getDeclaringClass().getName() + ", or that the build weaves it")
                : null;
    }

    @Override
    public List<Problem> problems(List<MethodChain> methods) {
        return Weaver.isAgentRunning()
                        || methods.stream()
                                .anyMatch(chain -> Weaver.hasWoven(chain.stack().method()))
                ? List.of()
                : List.of(Problem.fatal(
                        "decorators.mode",
                        "decorators.mode is weaving, but AspectJ's agent is not running and no decorated method was woven at build time.",
                        "Start the JVM with " + Weaver.agentFlag()
                                + ", weave at build time, or set decorators.mode=proxy."));
    }

    @Override
    public @Nullable String cure(MethodStack stack, boolean constructed) {
        if (!Weaver.canWeave(stack.method())) {
            return null;
        }
        if (stack.installed().stream().anyMatch(use -> isSeen(stack, use))) {
            return active ? null : "set decorators.mode=weaving";
        }
        return "put the annotation on the method itself" + (active ? "" : " and set decorators.mode=weaving");
    }

    @Override
    public void close() {
        MEMBERS.removeValues(member -> member.owner == this);
    }

    static @Nullable Entrance entranceOf(Object target) {
        return MEMBERS.get(target);
    }

    /** AspectJ sees neither rules nor annotations on an interface. */
    private static boolean isSeen(MethodStack stack, Use use) {
        return stack.method().equals(use.place())
                || stack.method().getDeclaringClass().equals(use.place());
    }

    private static final class Member extends Entrance {

        private final Weaving owner;

        Member(Weaving owner, DecoratedObject object) {
            super(object, owner.passes);
            this.owner = owner;
        }
    }
}
