package dev.decorators.benchmarks;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import org.slf4j.LoggerFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** Makes sure that a side does its work, since an annotation that does nothing would win any benchmark. */
final class Proof {

    private Proof() {}

    static void signIn() {
        SecurityContextHolder.getContext()
                .setAuthentication(UsernamePasswordAuthenticationToken.authenticated(
                        "ada", null, AuthorityUtils.createAuthorityList("ROLE_USER")));
    }

    static void check(Side side, Way way, ApplicationContext context, Work bean) {
        String name = side.name();
        Object advised = bean instanceof Awaiting awaiting ? awaiting.later() : bean;
        boolean proxied = way == Way.PROXY && side != Side.PEER_LOGGED_ON && side != Side.PEER_HAND_SUBCLASS;
        Assert.state(AopUtils.isAopProxy(advised) == proxied, "The bean should have a proxy only in proxy mode");
        Assert.state(
                way != Way.SUBCLASS || ClassUtils.getUserClass(advised) != advised.getClass(),
                "The bean has no subclass");
        if (name.endsWith("AUTHENTICATED") || name.endsWith("STACKED")) {
            Assert.state(refusesAnonymous(bean), "An anonymous call got in");
        }
        signIn();
        Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
        ListAppender<ILoggingEvent> lines = new ListAppender<>();
        lines.start();
        root.addAppender(lines);
        Assert.state(bean.work(1) == 2, "Wrong result");
        root.detachAppender(lines);
        boolean logged =
                lines.list.stream().anyMatch(line -> line.getFormattedMessage().contains("work("));
        Assert.state(logged == name.endsWith("LOGGED_ON"), "Only the sides with logging on should log");
        if (name.endsWith("TIMED") || name.endsWith("STACKED") || name.endsWith("OBSERVED")) {
            String meter = name.endsWith("OBSERVED") ? "method.observed" : "method.timed";
            Assert.state(
                    context.getBean(MeterRegistry.class).get(meter).timers().stream()
                                    .mapToLong(Timer::count)
                                    .sum()
                            > 0,
                    "No call was timed");
        }
    }

    private static boolean refusesAnonymous(Work bean) {
        SecurityContextHolder.clearContext();
        try {
            bean.work(1);
            return false;
        } catch (AuthenticationException refusal) {
            return true;
        }
    }
}
