package dev.decorators.subclass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.verify;

import dev.decorators.autoconfigure.DecoratorsAutoConfiguration;
import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.util.AopTestUtils;
import org.springframework.transaction.annotation.Transactional;

@SpringJUnitConfig({
    DecoratorsAutoConfiguration.class,
    Trail.class,
    Database.class,
    SpyTest.Plain.class,
    SpyTest.Advised.class
})
@TestPropertySource(properties = {"decorators.mode=subclass", "decorators.misuse=fail"})
class SpyTest {

    static class Plain {
        public String outer() {
            return inner();
        }

        @Mark
        public String inner() {
            return "real";
        }
    }

    static class Advised {
        @Door
        @Mark
        @Transactional
        public String work() {
            return "real";
        }
    }

    @MockitoSpyBean
    Plain plain;

    @MockitoSpyBean
    Advised advised;

    @Autowired
    Trail trail;

    @Test
    void spySeesSelfCallsThatAreDecoratedOnce() {
        trail.take();
        assertThat(plain.outer()).isEqualTo("real");
        verify(plain).inner();
        assertThat(trail.take()).containsExactly("mark");
        doReturn("stubbed").when(plain).inner();
        assertThat(plain.outer()).isEqualTo("stubbed");
    }

    @Test
    void stubbedCallFromOutsideMeetsTheDecoratorsAndStubbingDoesNot() {
        trail.take();
        doReturn("stubbed")
                .when(AopTestUtils.<Plain>getUltimateTargetObject(plain))
                .inner();
        assertThat(trail.take()).isEmpty();
        assertThat(plain.inner()).isEqualTo("stubbed");
        verify(plain).inner();
        assertThat(trail.take()).containsExactly("mark");
    }

    @Test
    void spyBehindSpringsProxyIsDecoratedOnce() {
        trail.take();
        assertThat(advised.work()).isEqualTo("real");
        assertThat(trail.take()).containsExactly("door", "mark");
        verify(AopTestUtils.<Advised>getUltimateTargetObject(advised)).work();
    }
}
