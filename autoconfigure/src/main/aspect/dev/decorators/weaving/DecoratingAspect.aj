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

    Object around(final Object target):
            execution(@Woven !static !synthetic * *(..)) && this(target) && !within(is(InterfaceType)) {
        WovenCalls.Entry entry = WovenCalls.enter(target, thisJoinPointStaticPart);
        if (entry == null) {
            return proceed(target);
        }
        return entry.<RuntimeException>run(target, thisJoinPoint.getArgs(), new WovenCalls.Body() {
            @Override
            public Object run() {
                return proceed(target);
            }
        });
    }
}
