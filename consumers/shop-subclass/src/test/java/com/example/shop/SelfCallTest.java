package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Import;

@Slices.Jpa
@Import(SelfCallTest.Sign.class)
class SelfCallTest {
    static class Sign {
        String text() {
            return word() + " today";
        }

        @Capitalized
        String word() {
            return "open";
        }
    }

    @Test
    void selfCallIsDecoratedInASliceWithNoProxy(@Autowired Sign sign) {
        assertThat(sign.text()).isEqualTo("Open today");
        assertThat(AopUtils.isAopProxy(sign)).isFalse();
    }
}
