package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.test.context.support.WithMockUser;

@Slices.Jpa
@ExtendWith(OutputCaptureExtension.class)
class JpaSliceTest {
    @Autowired
    private Items items;

    @Test
    @WithMockUser
    void repositoryHasItsDecorators(CapturedOutput output) {
        items.save(new Item("tea"));

        assertThatThrownBy(items::deleteAll).isInstanceOf(AccessDeniedException.class);
        assertThat(items.countByName("tea")).isOne();
        assertThat(output).contains("countByName(name=\\\"tea\\\") -> 1");
    }
}
