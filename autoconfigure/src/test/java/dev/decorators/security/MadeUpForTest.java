package dev.decorators.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.Advice;
import dev.decorators.SelfCall;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** A guard that a self-call skips is made up for only if the caller's guards let in nobody whom it would refuse. */
class MadeUpForTest {

    private record Passed(List<Annotation> decorators) implements SelfCall {
        @Override
        public Method caller() {
            return ClassUtils.getMethod(Object.class, "toString");
        }

        @Override
        public List<Advice> advice() {
            return List.of(new Advice("security", Advice.Kind.SECURITY));
        }
    }

    /** {@code "A B/x"} is the roles A and B, and the authority x. */
    private static Authenticated guard(String text) {
        String[] parts = (text + "/").split("/", -1);
        return AnnotationUtils.synthesizeAnnotation(
                Map.of(
                        "roles",
                        StringUtils.tokenizeToStringArray(parts[0], " "),
                        "authorities",
                        StringUtils.tokenizeToStringArray(parts[1], " ")),
                Authenticated.class,
                null);
    }

    private static boolean isMadeUpFor(String passed, String skipped, Object bean) {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.registerSingleton("bean", bean);
        List<Annotation> guards = passed == null
                ? List.of()
                : Stream.of(passed.split("&"))
                        .<Annotation>map(MadeUpForTest::guard)
                        .toList();
        return new AuthenticatedDecorator(beans).isMadeUpFor(guard(skipped), null, new Passed(guards));
    }

    @ParameterizedTest
    @CsvSource({
        ", /, false",
        "/, /, true",
        "A, /, true",
        "/x, /, true",
        "/, A, false",
        "A, A, true",
        "A, B, false",
        "A, A B, true",
        "A B, A, false",
        "A B, B A, true",
        "A/x, A, true",
        "A/x, /x y, true",
        "A, A/x, false",
        "A&/x, A/x, true",
        "A&B, B, true",
        "/A, /ROLE_A, false"
    })
    void equalOrLaxerGuardIsMadeUpForWhoeverDecides(String passed, String skipped, boolean expected) {
        for (Object bean : List.of(
                "none",
                (CallerSource) () -> null,
                new DefaultAuthorizationManagerFactory<>(),
                new DefaultMethodSecurityExpressionHandler())) {
            assertThat(isMadeUpFor(passed, skipped, bean)).as("%s", bean).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BOSS, USER, true",
        "USER, BOSS, false",
        "BOSS GUEST, USER, false",
        "/ROLE_BOSS, USER, true",
        "ROLE_USER, USER, true"
    })
    void hierarchyAndPrefixCount(String passed, String skipped, boolean expected) {
        assertThat(isMadeUpFor(passed, skipped, RoleHierarchyImpl.fromHierarchy("ROLE_BOSS > ROLE_USER")))
                .isEqualTo(expected);
    }
}
