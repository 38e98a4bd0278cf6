package com.example.shop;

import static org.mockito.Mockito.when;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

/** The controller is transacted, and this slice has no transaction manager. */
@Slices.Web
@TestPropertySource(properties = "decorators.transacted.enabled=false")
class WebSliceTest {
    @MockitoBean
    private Shop shop;

    @Autowired
    private MockMvc mvc;

    @Test
    @WithMockUser
    void guardRefusesTooFewRights() throws Exception {
        mvc.perform(get("/restock")).andExpect(status().isForbidden());
    }

    @Test
    @WithMockUser(roles = "ADMIN")
    void guardLetsTheAdminIn() throws Exception {
        when(shop.restock()).thenReturn("mocked");

        mvc.perform(get("/restock")).andExpect(content().string("mocked"));
    }
}
