package dev.decorators.subclass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.DecoratedBy;
import dev.decorators.DecoratedMethod;
import dev.decorators.Decorator;
import dev.decorators.Invoker;
import dev.decorators.cache.Memoized;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Mode;
import dev.decorators.support.Sheltered;
import dev.decorators.support.Trail;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.UndeclaredThrowableException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.aop.framework.AopContext;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.integration.annotation.MessageEndpoint;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.channel.PublishSubscribeChannel;
import org.springframework.integration.config.EnableIntegration;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;

/** Code that looks closely at a bean's class, and must not find that a subclass changes anything. */
@ParameterizedClass
@EnumSource(names = {"CLASS_PROXY", "SUBCLASS"})
class AsInProxyModeTest {

    @Parameter
    Mode mode;

    @AfterEach
    void signOut() {
        SecurityContextHolder.clearContext();
    }

    @EnableMethodSecurity
    static class Security {}

    @PreAuthorize("hasRole('ADMIN')")
    static class Strict {
        @Mark
        public void purge() {}
    }

    @PreAuthorize("isAuthenticated()")
    static class Lax extends Strict {
        @Mark
        public void read() {}
    }

    @Test
    void inheritedMethodKeepsTheSecurityRuleOfItsOwnClass() {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("ada", "", "ROLE_USER"));
        mode.app(Security.class, Lax.class).run(context -> {
            context.getBean(Lax.class).read();
            assertThatThrownBy(context.getBean(Lax.class)::purge).isInstanceOf(AccessDeniedException.class);
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }

    @EnableIntegration
    static class Channels {
        @Bean
        PublishSubscribeChannel in() {
            return new PublishSubscribeChannel();
        }
    }

    @MessageEndpoint
    static class Listener {
        @Mark
        @ServiceActivator(inputChannel = "in")
        public void on(String message) {}
    }

    @Test
    void messageListenerIsRegisteredOnce() {
        mode.app(Channels.class, Listener.class).run(context -> {
            context.getBean("in", PublishSubscribeChannel.class).send(new GenericMessage<>("x"));
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }

    @Retention(RetentionPolicy.RUNTIME)
    @DecoratedBy(Failing.Impl.class)
    @interface Failing {
        class Impl implements Decorator<Failing> {
            @Override
            public Invoker decorate(Failing annotation, DecoratedMethod method, Invoker next) {
                return call -> {
                    throw new IOException("no disk");
                };
            }
        }
    }

    static class Files {
        @Failing
        public void silent() {}

        @Failing
        public void declared() throws IOException {}
    }

    @Test
    void checkedExceptionIsWrappedUnlessItIsDeclared() {
        mode.app(Files.class).run(context -> {
            Files files = context.getBean(Files.class);
            assertThatThrownBy(files::silent)
                    .isInstanceOf(UndeclaredThrowableException.class)
                    .hasRootCauseMessage("no disk");
            assertThatThrownBy(files::declared).isInstanceOf(IOException.class);
        });
    }

    abstract static class Dao<T> {
        private final Object type = ((ParameterizedType) getClass().getGenericSuperclass()).getActualTypeArguments()[0];

        @Mark
        public Object type() {
            return type;
        }
    }

    static class Names extends Dao<String> {}

    @Test
    void genericDaoFindsItsTypeArgument() {
        mode.app(Names.class).run(context -> {
            assertThat(context.getBean(Names.class).type()).isEqualTo(String.class);
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }

    @Mark
    static class Heir extends Sheltered {}

    @Test
    void inheritedMethodMayUseATypeOfItsOwnPackage() {
        mode.app(Heir.class).run(context -> {
            assertThat(context.getBean(Heir.class).run()).isEqualTo("inside");
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }

    @EnableConfigurationProperties
    static class Binding {}

    @Door("shut")
    @ConfigurationProperties("vault")
    static class Vault implements BeanNameAware {
        static String bound;

        @Override
        public void setBeanName(String name) {}

        public void setCode(String code) {
            bound = code;
        }
    }

    @Test
    void springSetsAGuardedBeanUpAndNobodyElseDoes() {
        mode.app(Binding.class, Vault.class)
                .withPropertyValues("vault.code=" + mode)
                .run(context -> {
                    context.getAutowireCapableBeanFactory().autowireBean(context.getBean(Vault.class));
                    assertThatThrownBy(() -> context.getBean(Vault.class).setCode("other"))
                            .hasMessage("shut");
                    assertThat(Vault.bound).isEqualTo(mode.name());
                });
    }

    @EnableAspectJAutoProxy(exposeProxy = true)
    static class Exposing {}

    static class Roundabout {
        public void outer() {
            ((Roundabout) AopContext.currentProxy()).inner();
        }

        @Mark
        public void inner() {}
    }

    @Test
    void exposedProxyIsStillThere() {
        mode.app(Exposing.class, Roundabout.class).run(context -> {
            context.getBean(Roundabout.class).outer();
            assertThat(Trail.of(context).take()).containsExactly("mark");
        });
    }

    static class Counter implements Cloneable {
        private int count;

        @Memoized
        public int next() {
            return ++count;
        }

        public Counter copy() throws CloneNotSupportedException {
            return (Counter) super.clone();
        }
    }

    @Test
    void cloneDoesNotGetTheOriginalsMemos() {
        mode.app(Counter.class).run(context -> {
            assertThat(context.getBean(Counter.class).next()).isEqualTo(1);
            assertThat(context.getBean(Counter.class).copy().next()).isEqualTo(2);
        });
    }
}
