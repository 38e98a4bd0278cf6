package dev.decorators.support;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.springframework.beans.factory.BeanFactory;

/** What happened, in order. */
public class Trail {

    private final Queue<String> steps = new ConcurrentLinkedQueue<>();
    private final Queue<String> decorated = new ConcurrentLinkedQueue<>();

    public static Trail of(BeanFactory context) {
        return context.getBean(Trail.class);
    }

    public void add(String step) {
        steps.add(step);
    }

    /** The steps since the last time of asking. */
    public List<String> take() {
        List<String> taken = List.copyOf(steps);
        steps.clear();
        return taken;
    }

    /** One entry per run of {@code decorate}. */
    public Queue<String> decorated() {
        return decorated;
    }
}
