package dev.decorators.cache;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;

/** Provides {@link Memos}. */
@AutoConfiguration
@ConditionalOnClass(name = MemoizedDecorator.CAFFEINE)
public final class MemosAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    Memos decoratorsMemos() {
        return new Memos();
    }
}
