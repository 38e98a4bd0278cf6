package dev.decorators.differential;

import java.util.List;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.AuthorizationManagers;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/** Ways in which applications configure method security. */
final class SecuritySetups {

    private SecuritySetups() {}

    static class Hierarchy {
        @Bean
        static RoleHierarchy hierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_BOSS > ROLE_ADMIN\nROLE_ADMIN > sign");
        }
    }

    static class Prefix {
        @Bean
        static GrantedAuthorityDefaults prefix() {
            return new GrantedAuthorityDefaults("GROUP_");
        }
    }

    static class NoPrefix {
        @Bean
        static GrantedAuthorityDefaults prefix() {
            return new GrantedAuthorityDefaults("");
        }
    }

    static class SecondHierarchy {
        @Bean
        static RoleHierarchy roleHierarchy() {
            return RoleHierarchyImpl.fromHierarchy("ROLE_USER > ROLE_ADMIN");
        }
    }

    @SuppressWarnings("deprecation")
    static class HandlerWithHierarchy {
        @Bean
        static MethodSecurityExpressionHandler handler() {
            DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
            handler.setRoleHierarchy(Hierarchy.hierarchy());
            return handler;
        }
    }

    @SuppressWarnings("deprecation")
    static class HandlerWithPrefix {
        @Bean
        static MethodSecurityExpressionHandler handler() {
            DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
            handler.setDefaultRolePrefix("GROUP_");
            return handler;
        }
    }

    /** Its root has the methods of an expression, but none of Spring Security's types. */
    static class HandlerWithOwnRoot {
        public record Root(Supplier<? extends Authentication> caller) {
            public boolean isAuthenticated() {
                return caller.get().getName().equals("boss");
            }

            public boolean hasRole(String role) {
                return isAuthenticated();
            }

            public boolean hasAnyRole(String... roles) {
                return isAuthenticated();
            }

            public boolean hasAuthority(String authority) {
                return false;
            }

            public boolean hasAnyAuthority(String... any) {
                return isAuthenticated() && List.of(any).contains("it's");
            }
        }

        @Bean
        static MethodSecurityExpressionHandler handler() {
            return new DefaultMethodSecurityExpressionHandler() {
                @Override
                public EvaluationContext createEvaluationContext(
                        Supplier<? extends Authentication> caller, MethodInvocation call) {
                    return new StandardEvaluationContext(new Root(caller));
                }
            };
        }
    }

    @EnableMultiFactorAuthentication(authorities = {"FACTOR_PASSWORD", "FACTOR_OTT"})
    static class MultiFactor {}

    static class FactoryOfAnyType {
        @Bean
        static <T> AuthorizationManagerFactory<T> factory() {
            DefaultAuthorizationManagerFactory<T> factory = new DefaultAuthorizationManagerFactory<>();
            factory.setRoleHierarchy(Hierarchy.hierarchy());
            return factory;
        }
    }

    static class FactoryForRequests {
        @Bean
        static AuthorizationManagerFactory<RequestAuthorizationContext> factory() {
            return FactoryOfAnyType.factory();
        }
    }

    static class FactoryForObjects {
        @Bean
        static AuthorizationManagerFactory<Object> factory() {
            return FactoryOfAnyType.factory();
        }
    }

    static class OwnFactory {
        @Bean
        static AuthorizationManagerFactory<MethodInvocation> factory() {
            return new AuthorizationManagerFactory<>() {
                @Override
                public AuthorizationManager<MethodInvocation> hasRole(String role) {
                    return (caller, call) ->
                            caller.get().getName().equals("boss") ? new AuthorizationDecision(true) : null;
                }
            };
        }
    }

    static class PostProcessor {
        @Bean
        @Primary
        static ObjectPostProcessor<AuthorizationManager<MethodInvocation>> lockOutAdmin() {
            return new ObjectPostProcessor<>() {
                @Override
                @SuppressWarnings("unchecked")
                public <O extends AuthorizationManager<MethodInvocation>> O postProcess(O manager) {
                    AuthorizationManager<MethodInvocation> open = (caller, call) ->
                            new AuthorizationDecision(!caller.get().getName().equals("admin"));
                    return (O) AuthorizationManagers.allOf(open, manager);
                }
            };
        }
    }
}
