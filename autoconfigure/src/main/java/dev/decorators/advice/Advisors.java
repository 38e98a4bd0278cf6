package dev.decorators.advice;

import java.util.List;
import org.springframework.aop.Advisor;

/**
 * The advisors round one bean that are not ours, outermost first.
 *
 * @param outer those on proxies further out
 * @param own those on the proxy that has the decorators
 * @param inner those on proxies further in, such as a repository's
 * @param home where among {@code own} the decorators stand by {@code decorators.order}
 * @param frozen whether that proxy takes no changes
 * @param spied whether the object is a spy, which calls from outside should reach only after all decorators
 */
public record Advisors(List<Entry> outer, List<Entry> own, List<Entry> inner, int home, boolean frozen, boolean spied) {

    /** Round an object that has only decorators. */
    public static final Advisors NONE = new Advisors(List.of(), List.of(), List.of(), 0, false, false);

    /** An advisor, and the class that its proxy shows it. */
    public record Entry(Advisor advisor, Class<?> targetClass) {}
}
