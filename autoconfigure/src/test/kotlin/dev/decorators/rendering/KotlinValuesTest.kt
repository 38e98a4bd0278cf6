package dev.decorators.rendering

import com.fasterxml.jackson.annotation.JsonIgnore
import dev.decorators.logging.Logged
import dev.decorators.support.WithApp
import dev.decorators.test.TestDecorators
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

class KotlinValuesTest : WithApp() {
    data class Plain(val login: String) {
        var taxNumber = "TAX-1"
    }

    data class Secretive(val login: String, val password: String, @get:JsonIgnore val note: String) {
        var taxNumber = "TAX-1"
    }

    data class Terse(val login: String, val password: String, val taxNumber: String) {
        override fun toString() = "Terse $login"
    }

    open class Desk {
        @Logged
        open fun take(value: Any) = Unit
    }

    @Test
    fun dataClassShowsNoMoreThanItsToString() {
        val desk = TestDecorators.create().wrap(Desk())
        listOf(Plain("ada"), Secretive("ada", "hunter2", "private"), Terse("ada", "hunter2", "TAX-1"), "token" to "abc")
            .forEach(desk::take)
        assertThat(logs.of(Desk::class.java)).containsExactly(
            "take(value=Plain(login=ada)) -> void",
            "take(value=Secretive[login=\"ada\", password=***, note=***]) -> void",
            "take(value=Terse ada) -> void",
            "take(value=(token, ***)) -> void",
        )
    }
}
