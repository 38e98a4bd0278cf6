package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.cache.MemosAutoConfiguration;
import dev.decorators.transaction.TransactedAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.test.autoconfigure.json.JsonTest;
import org.springframework.context.annotation.Import;

@JsonTest
@ImportAutoConfiguration({
    DecoratorsAutoConfiguration.class,
    MemosAutoConfiguration.class,
    TransactedAutoConfiguration.class
})
@Import(OtherSliceTest.Sign.class)
class OtherSliceTest {
    static class Sign {
        @Capitalized
        String text() {
            return "open";
        }
    }

    @Test
    void oneAnnotationBringsDecoratorsToAnySlice(@Autowired Sign sign) {
        assertThat(sign.text()).isEqualTo("Open");
    }
}
