package dev.decorators;

import java.lang.reflect.Method;
import java.util.List;

/** The method that a decorator is applied to, seen from that decorator's place. Made only by the library. */
public interface DecoratedMethod {

    /** The user's class, never a proxy class. For a lambda or a Spring Data repository, its interface. */
    Class<?> type();

    /** The implementation, never a bridge method. */
    Method method();

    /** The simple name of the class and the name of the method: {@code OrderService.place}. */
    String name();

    /** One name per argument of a {@link Call}: {@code arg0}, {@code arg1}… without {@code -parameters}. */
    List<String> parameterNames();

    /** Builds invokers that see or change what the method yields, whether that comes now or later. */
    Outcome outcome();

    /** The names of the decorators outside this one on the method, outermost first. */
    List<String> outerDecorators();

    /** Spring's and other libraries' advice that a call from another bean meets before this decorator, in order. */
    default List<Advice> outerAdvice() {
        return List.of();
    }

    /** Spring's and other libraries' advice that such a call meets after this decorator, in order. */
    default List<Advice> innerAdvice() {
        return List.of();
    }

    /** The implementation, then what it overrides or implements, nearest first. */
    default List<Method> declarations() {
        return List.of(method());
    }

    /**
     * Reports a use that works, but not as its author is likely to expect. {@code decorators.misuse} decides what
     * follows. To stop the start whatever that says, throw {@link CannotDecorateException}.
     *
     * @param description continues "@Locked on Bank.transfer …"
     * @param action a sentence that says what to do
     */
    void reportMisuse(String description, String action);

    /** Whether a guard, on this or any other method, threw this exception or one of its causes to refuse a caller. */
    boolean isRefusal(Throwable failure);
}
