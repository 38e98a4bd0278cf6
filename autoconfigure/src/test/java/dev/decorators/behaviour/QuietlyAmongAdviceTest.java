package dev.decorators.behaviour;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.decorators.logging.Quietly;
import dev.decorators.support.Database;
import dev.decorators.support.InEveryMode;
import dev.decorators.support.Trail;
import dev.decorators.transaction.Transacted;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.retry.annotation.Backoff;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.Retryable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

class QuietlyAmongAdviceTest extends InEveryMode {

    static class Receipts {
        @Autowired
        private JdbcTemplate jdbc;

        @Quietly
        public void bare() {
            failAfterWriting("bare");
        }

        @Quietly
        @Transacted(propagation = Propagation.NESTED)
        public void nested() {
            failAfterWriting("nested");
        }

        @Quietly
        @Transactional
        public void joined() {
            failAfterWriting("joined");
        }

        private void failAfterWriting(String text) {
            jdbc.update("insert into note values (?)", text);
            throw new IllegalStateException();
        }
    }

    @Test
    void halfWorkInTheCallersTransactionIsNamedOrUndone() {
        app(Database.class, Receipts.class).run(context -> {
            Receipts receipts = context.getBean(Receipts.class);
            new TransactionTemplate(context.getBean(PlatformTransactionManager.class)).executeWithoutResult(status -> {
                receipts.bare();
                receipts.nested();
            });
            assertThat(Database.notes(context)).containsExactly("bare");
            receipts.bare();
            assertThat(logs.of(Receipts.class).get(0))
                    .contains("inside its caller's transaction", "is still part of that");
            assertThat(logs.of(Receipts.class).get(2)).endsWith("which @Quietly swallowed");
        });
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    @EnableRetry
    static class CachingAndRetrying {
        @Bean
        CacheManager cacheManager() {
            return new ConcurrentMapCacheManager();
        }
    }

    static class Specials {
        @Autowired
        private Trail trail;

        @Quietly
        @Cacheable("specials")
        public List<String> cached() {
            trail.add("cached");
            throw new IllegalStateException();
        }

        @Quietly
        @Retryable(maxAttempts = 2, backoff = @Backoff(delay = 1))
        public void retried() {
            trail.add("retried");
            throw new IllegalStateException();
        }
    }

    @Test
    void springsAdviceSeesTheFailureFirst() {
        app(Database.class, CachingAndRetrying.class, Receipts.class, Specials.class)
                .run(context -> {
                    Receipts receipts = context.getBean(Receipts.class);
                    receipts.joined();
                    TransactionTemplate caller =
                            new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
                    assertThatThrownBy(() -> caller.executeWithoutResult(status -> receipts.joined()))
                            .isInstanceOf(UnexpectedRollbackException.class);
                    assertThat(Database.notes(context)).isEmpty();

                    Specials specials = context.getBean(Specials.class);
                    assertThat(List.of(specials.cached(), specials.cached())).allMatch(List::isEmpty);
                    specials.retried();
                    assertThat(Trail.of(context).take()).containsExactly("cached", "cached", "retried", "retried");
                });
    }
}
