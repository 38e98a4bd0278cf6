package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.util.AopTestUtils;

@SpringBootTest
@ExtendWith(OutputCaptureExtension.class)
class MockitoTest {
    @MockitoBean
    private Items items;

    @MockitoSpyBean
    private Shop shop;

    @Test
    void mockHasNoDecoratorsAndSpyKeepsThem(CapturedOutput output) throws IOException {
        when(items.countByName("tea")).thenReturn(7L);

        assertThat(shop.stock("tea")).isEqualTo(7);

        verify(shop).stock("tea");
        assertThat(output).containsOnlyOnce("stock(name=\\\"tea\\\") -> 7").doesNotContain("countByName(");
    }

    @Test
    void spyIsStubbedBehindItsProxy(CapturedOutput output) {
        Shop spy = AopTestUtils.getUltimateTargetObject(shop);
        doReturn("stubbed").when(spy).restock();

        assertThat(shop.restock()).isEqualTo("stubbed");
        assertThat(output.getOut().lines().filter(line -> line.contains("restock() -> ")))
                .hasSize(1);
    }
}
