package dev.decorators.subclass

import dev.decorators.cache.Memoized
import dev.decorators.support.Mark
import dev.decorators.support.Mode
import dev.decorators.support.Trail
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.aop.support.AopUtils
import java.time.Clock
import java.time.ZoneOffset

class KotlinSubclassTest {
    open class Menu(val trail: Trail, val clock: Clock = Clock.systemUTC(), val note: Runnable?) {
        var runs = 0

        @get:Mark("getter")
        open val special: String = "risotto"

        @Mark("dish")
        open fun dish(name: String = special): String = name

        @Memoized
        open suspend fun fib(n: Int): Long {
            runs++
            yield()
            return if (n < 2) n.toLong() else fib(n - 1) + fib(n - 2)
        }
    }

    private fun withMenu(test: (Menu) -> Unit) {
        Mode.SUBCLASS.app(Menu::class.java).withPropertyValues("decorators.misuse=fail").run { context ->
            test(context.getBean(Menu::class.java))
        }
    }

    @Test
    fun constructorKeepsItsDefaultsAndOptionalParameters() = withMenu { menu ->
        assertThat(AopUtils.isAopProxy(menu)).isFalse()
        assertThat(menu.clock.zone).isEqualTo(ZoneOffset.UTC)
        assertThat(menu.note).isNull()
    }

    @Test
    fun generatedAccessorsAndDefaultArgumentsAreDecoratedOnce() = withMenu { menu ->
        assertThat(menu.dish()).isEqualTo("risotto")
        assertThat(menu.trail.take()).containsExactly("getter", "dish")
    }

    @Test
    fun suspendingRecursionIsMemoized() = withMenu { menu ->
        assertThat(runBlocking { menu.fib(20) }).isEqualTo(6765)
        assertThat(menu.runs).isEqualTo(21)
    }
}
