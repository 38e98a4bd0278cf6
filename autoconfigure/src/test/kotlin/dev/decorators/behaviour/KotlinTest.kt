package dev.decorators.behaviour

import dev.decorators.cache.Memoized
import dev.decorators.console.Colorize
import dev.decorators.logging.Logged
import dev.decorators.logging.Masked
import dev.decorators.logging.Quietly
import dev.decorators.metrics.Timed
import dev.decorators.security.Authenticated
import dev.decorators.support.Door
import dev.decorators.support.InEveryMode
import dev.decorators.support.Mark
import dev.decorators.support.Mode
import dev.decorators.support.Trail
import io.micrometer.core.instrument.MeterRegistry
import io.micrometer.core.instrument.MockClock
import io.micrometer.core.instrument.simple.SimpleConfig
import io.micrometer.core.instrument.simple.SimpleMeterRegistry
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.reactor.asCoroutineContext
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.springframework.security.authentication.TestingAuthenticationToken
import org.springframework.security.core.AuthenticationException
import org.springframework.security.core.context.ReactiveSecurityContextHolder
import java.io.IOException
import java.time.Duration
import java.util.concurrent.TimeUnit

class KotlinTest : InEveryMode() {
    data class Card(val holder: String, @Masked val number: String)

    interface Kitchen {
        suspend fun cook(dish: String): String

        suspend fun simmer()

        suspend fun count(): Int

        suspend fun recipe(dish: String): Int

        suspend fun later(): Flow<String>

        suspend fun safe(): String

        fun courses(): Flow<String>

        fun cellar(): Flow<String>

        fun pay(card: Card)
    }

    open class Stove(private val clock: MockClock, private val trail: Trail) : Kitchen {
        @Logged
        @Timed
        override suspend fun cook(dish: String): String {
            delay(1)
            clock.add(Duration.ofMillis(50))
            delay(1)
            return if (dish == "stone") throw IOException("too hard") else dish.uppercase()
        }

        @Logged
        override suspend fun simmer() {
            try {
                awaitCancellation()
            } finally {
                trail.add("stopped")
            }
        }

        @Quietly
        override suspend fun count(): Int = throw IOException()

        @Memoized
        override suspend fun recipe(dish: String): Int {
            trail.add(dish)
            delay(5)
            return dish.length
        }

        @Colorize
        override suspend fun later(): Flow<String> = flowOf("ERROR: x")

        @Authenticated
        @Door
        override suspend fun safe(): String = "gold"

        @Logged
        @Quietly
        @Colorize
        override fun courses(): Flow<String> = flow {
            emit("ERROR: " + currentCoroutineContext()[CoroutineName]?.name)
            trail.add("second course")
            throw IOException()
        }

        @Authenticated
        override fun cellar(): Flow<String> {
            trail.add("body")
            return flowOf("wine")
        }

        @Logged
        override fun pay(card: Card): Unit = throw IOException("declined")
    }

    private val clock = MockClock()
    private val meters = SimpleMeterRegistry(SimpleConfig.DEFAULT, clock)
    private val ada = ReactiveSecurityContextHolder
        .withAuthentication(TestingAuthenticationToken("ada", "", "ROLE_USER"))
        .readOnly()
        .asCoroutineContext()

    private fun inKitchen(test: suspend kotlinx.coroutines.CoroutineScope.(Kitchen, Trail) -> Unit) {
        app(Stove::class.java)
            .withBean(MockClock::class.java, { clock })
            .withBean(MeterRegistry::class.java, { meters })
            .withPropertyValues("spring.output.ansi.enabled=always", "decorators.misuse=fail")
            .run { context -> runBlocking { test(context.getBean(Kitchen::class.java), Trail.of(context)) } }
    }

    @Test
    fun suspendFunctionIsTimedToItsEndAndLoggedWithoutContinuation() = inKitchen { kitchen, _ ->
        assertThat(kitchen.cook("soup")).isEqualTo("SOUP")
        assertThrows<IOException> { kitchen.cook("stone") }
        assertThat(logs.of(Stove::class.java))
            .containsExactly("""cook(dish="soup") -> "SOUP"""", """cook(dish="stone") threw IOException: too hard""")
        val timer = meters.get("method.timed").tags("method", "cook", "exception", "none").timer()
        assertThat(timer.totalTime(TimeUnit.MILLISECONDS)).isEqualTo(50.0)
    }

    @Test
    fun cancellingTheCallerCancelsTheFunction() = inKitchen { kitchen, trail ->
        val job = launch(start = CoroutineStart.UNDISPATCHED) { kitchen.simmer() }
        delay(1)
        job.cancelAndJoin()
        delay(1)
        assertThat(trail.take()).containsExactly("stopped")
        assertThat(logs.of(Stove::class.java)).containsExactly("simmer() cancelled")
    }

    @Test
    fun quietlyGivesZeroAndMemoizedSharesOneRun() = inKitchen { kitchen, trail ->
        assertThat(kitchen.count()).isZero()
        assertThat(List(3) { async { kitchen.recipe("soup") } }.awaitAll()).containsOnly(4)
        assertThat(kitchen.recipe("soup")).isEqualTo(4)
        assertThat(trail.take()).containsExactly("soup")
    }

    @Test
    fun flowRunsInItsCollectorsContextWithoutBuffering() = inKitchen { kitchen, trail ->
        val red = "\u001b[31mERROR: diner\u001b[0m"
        withContext(CoroutineName("diner")) {
            assertThat(kitchen.courses().first()).isEqualTo(red)
            assertThat(trail.take()).isEmpty()
            assertThat(kitchen.courses().toList()).containsExactly(red)
        }
        assertThat(kitchen.later().toList()).containsExactly("\u001b[31mERROR: x\u001b[0m")
        assertThat(logs.of(Stove::class.java)).containsExactly(
            "courses() cancelled",
            "courses threw IOException, which @Quietly swallowed",
            "courses() -> 1 item",
        )
    }

    @Test
    fun guardsReadTheCoroutinesContextBeforeTheBodyRuns() = inKitchen { kitchen, trail ->
        assertThrows<AuthenticationException> { kitchen.safe() }
        assertThrows<AuthenticationException> { kitchen.cellar().toList() }
        assertThat(trail.take()).isEmpty()
        withContext(ada) {
            assertThat(kitchen.safe()).isEqualTo("gold")
            assertThat(kitchen.cellar().toList()).containsExactly("wine")
        }
        assertThat(trail.take()).containsExactly("door", "body")
    }

    @Test
    fun undeclaredCheckedExceptionArrivesAsItIs() = inKitchen { kitchen, _ ->
        assertThrows<IOException> { kitchen.pay(Card("Ada", "4111")) }
        assertThat(logs.of(Stove::class.java))
            .containsExactly("""pay(card=Card[holder="Ada", number=***]) threw IOException: declined""")
    }

    open class Inward {
        open suspend fun outer(): Int = inner(1) + inner(2)

        @Mark
        private suspend fun inner(value: Int): Int {
            delay(1)
            delay(1)
            return value
        }

        open fun viaLambda() = Runnable { marked() }.run()

        @Mark
        open fun marked() = Unit
    }

    @Test
    fun selfCallsAreWovenOncePerCallOrElseReported() {
        app(Inward::class.java).run { context ->
            assertThat(runBlocking { context.getBean(Inward::class.java).outer() }).isEqualTo(3)
            if (mode == Mode.WEAVING) {
                assertThat(Trail.of(context).take()).containsExactly("mark", "mark")
            } else if (mode == Mode.SUBCLASS) {
                assertThat(logs.warnings().single()).contains("Inward.inner").doesNotContain("Inward.marked")
            } else {
                assertThat(logs.warnings().single()).contains("Inward.inner", "Inward.viaLambda calls Inward.marked")
            }
        }
    }
}
