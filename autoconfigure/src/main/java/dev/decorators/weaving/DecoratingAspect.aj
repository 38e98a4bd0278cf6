package dev.decorators.weaving;

/**
 * Leads method executions to {@link WovenCalls}.
 *
 * <p>No pointcut can tell the container of a repeated decorator from any other annotation. So every method is woven
 * that has, or is in a type that has, an annotation not known to be a framework's; its chain is looked up at run time.
 * The methods are marked first and advised by their mark, so that reflection can tell exactly what was woven.
 */
public aspect DecoratingAspect {

    /** Guards come before other woven advice too. */
    declare precedence: DecoratingAspect, *;

    declare @method:
        (@(!(java..* || javax..* || jakarta..* || kotlin..* || lombok..* || org.jetbrains..* || org.jspecify..*
                || org.springframework..* || org.hibernate..* || org.aspectj..* || org.junit..* || com.fasterxml..*
                || tools.jackson..* || com.google..* || io.swagger..* || dev.decorators.weaving.Woven)) !static !abstract !native * *(..))
        || (!static !abstract !native !private * (@(!(java..* || javax..* || jakarta..* || kotlin..* || lombok..* || org.jetbrains..* || org.jspecify..*
                || org.springframework..* || org.hibernate..* || org.aspectj..* || org.junit..* || com.fasterxml..*
                || tools.jackson..* || com.google..* || io.swagger..* || dev.decorators.weaving.Woven)) *)+.*(..))
        : @Woven;

    private pointcut woven(Object target):
            execution(@Woven !static !synthetic * *(..)) && this(target) && !within(is(InterfaceType));

    // One advice per number of arguments, because the only other way to them is thisJoinPoint. Making that object
    // would double the cost of a call, and it increments a counter that all threads share.

    Object around(final Object target): woven(target) && args() {
        WovenCalls.Entry entry = WovenCalls.enter(target, thisJoinPointStaticPart);
        if (entry == null) {
            return proceed(target);
        }
        return entry.<RuntimeException>run(target, new Object[] {}, new WovenCalls.Body() {
            public Object run() {
                return proceed(target);
            }
        });
    }

    Object around(final Object target, final Object a): woven(target) && args(a) {
        WovenCalls.Entry entry = WovenCalls.enter(target, thisJoinPointStaticPart);
        if (entry == null) {
            return proceed(target, a);
        }
        return entry.<RuntimeException>run(target, new Object[] {a}, new WovenCalls.Body() {
            public Object run() {
                return proceed(target, a);
            }
        });
    }

    Object around(final Object target, final Object a, final Object b): woven(target) && args(a, b) {
        WovenCalls.Entry entry = WovenCalls.enter(target, thisJoinPointStaticPart);
        if (entry == null) {
            return proceed(target, a, b);
        }
        return entry.<RuntimeException>run(target, new Object[] {a, b}, new WovenCalls.Body() {
            public Object run() {
                return proceed(target, a, b);
            }
        });
    }

    Object around(final Object target, final Object a, final Object b, final Object c):
            woven(target) && args(a, b, c) {
        WovenCalls.Entry entry = WovenCalls.enter(target, thisJoinPointStaticPart);
        if (entry == null) {
            return proceed(target, a, b, c);
        }
        return entry.<RuntimeException>run(target, new Object[] {a, b, c}, new WovenCalls.Body() {
            public Object run() {
                return proceed(target, a, b, c);
            }
        });
    }

    Object around(final Object target): woven(target) && args(*, *, *, *, ..) {
        WovenCalls.Entry entry = WovenCalls.enter(target, thisJoinPointStaticPart);
        if (entry == null) {
            return proceed(target);
        }
        return entry.<RuntimeException>run(target, thisJoinPoint.getArgs(), new WovenCalls.Body() {
            public Object run() {
                return proceed(target);
            }
        });
    }
}
