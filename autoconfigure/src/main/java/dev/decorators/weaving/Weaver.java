package dev.decorators.weaving;

import java.io.File;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URISyntaxException;
import java.security.CodeSource;
import org.springframework.core.KotlinDetector;

/** What can be known about the weaver from inside the application. */
final class Weaver {

    private Weaver() {}

    /** Whether calls of the method reach {@link WovenCalls}. */
    static boolean hasWoven(Method method) {
        return method.isAnnotationPresent(Woven.class) && canWeave(method);
    }

    /**
     * Whether weaving can serve the method at all. A {@code suspend} function with a value class in its signature has
     * a dash in its name, and boxes its result by rules that only Kotlin's reflection knows; it stays on the proxy.
     */
    static boolean canWeave(Method method) {
        return !method.getDeclaringClass().isInterface()
                && !Modifier.isStatic(method.getModifiers())
                && !Modifier.isNative(method.getModifiers())
                && !(KotlinDetector.isSuspendingFunction(method)
                        && method.getName().contains("-"));
    }

    /** Whether the JVM was started with AspectJ's agent. */
    static boolean isAgentRunning() {
        try {
            return org.aspectj.weaver.loadtime.Agent.getInstrumentation() != null;
        } catch (UnsupportedOperationException | LinkageError notStarted) {
            return false;
        }
    }

    /** The JVM option that starts the agent, with the jar's path if it is a file of its own. */
    static String agentFlag() {
        try {
            CodeSource source = org.aspectj.weaver.loadtime.Agent.class
                    .getProtectionDomain()
                    .getCodeSource();
            return "-javaagent:" + new File(source.getLocation().toURI());
        } catch (URISyntaxException | RuntimeException | LinkageError insideAnotherJar) {
            return "-javaagent:aspectjweaver.jar";
        }
    }
}
