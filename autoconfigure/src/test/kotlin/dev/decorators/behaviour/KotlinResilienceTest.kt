package dev.decorators.behaviour

import dev.decorators.resilience.Recovered
import dev.decorators.resilience.Retried
import dev.decorators.resilience.TimeLimitException
import dev.decorators.resilience.TimeLimited
import dev.decorators.support.InEveryMode
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.single
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.IOException

class KotlinResilienceTest : InEveryMode() {
    /** Gives or throws its steps in turn, and notes the coroutine of each run. */
    class Script(private vararg val steps: Any) {
        val runs = mutableListOf<String?>()
        var stopped = 0

        suspend fun next(): String {
            val step = steps[minOf(runs.size, steps.size - 1)]
            runs += currentCoroutineContext()[CoroutineName]?.name
            if (step is Throwable) {
                yield()
                throw step
            }
            if (step == "hang") {
                try {
                    awaitCancellation()
                } finally {
                    stopped++
                }
            }
            return step as String
        }
    }

    open class Partner {
        @Recovered("spare")
        @Retried(attempts = 2, delay = "1ms")
        @TimeLimited("\${limit}")
        open suspend fun one(script: Script): String = script.next()

        private suspend fun spare(script: Script, failure: Exception) = script.next() + " after " + failure.javaClass.simpleName

        @Recovered("spareFlow")
        @Retried(attempts = 2, delay = "1ms")
        @TimeLimited("\${limit}")
        open fun many(script: Script): Flow<String> = flow { emit(script.next()) }

        @Recovered("spareFlow")
        @Retried(attempts = 2, delay = "1ms")
        @TimeLimited("\${limit}")
        open suspend fun manyLater(script: Script): Flow<String> = flow { emit(script.next()) }

        internal open fun spareFlow(script: Script, failure: Exception): Flow<String> = flow { emit(spare(script, failure)) }

        @Retried(delay = "1h")
        open suspend fun patient(script: Script): String = script.next()

        @Retried(delay = "1h")
        open fun patientFlow(script: Script): Flow<String> = flow {
            emit(script.next())
            emit(script.next())
        }

        @TimeLimited("50ms")
        open fun endless(): Flow<Int> = flow {
            while (true) {
                emit(1)
                delay(5)
            }
        }

        @Recovered("zero")
        open suspend fun count(): Int = throw IOException()

        private fun zero() = 0

        @Recovered("nothing")
        @Retried(delay = "0")
        open suspend fun unit(script: Script) {
            script.next()
        }

        private suspend fun nothing(script: Script) = yield()

        @Recovered("noName")
        open suspend fun name(): String? = throw IOException()

        private suspend fun noName(): String? = null

        @Recovered("ones")
        open fun eager(): Flow<Int> = throw IOException()

        private fun ones() = flowOf(1)
    }

    private suspend fun failureOf(work: suspend () -> Any?) = runCatching { work() }.exceptionOrNull()

    private suspend fun stack(name: String?, call: suspend (Script) -> String) {
        val flaky = Script(IOException(), "ok")
        assertThat(call(flaky)).isEqualTo("ok")
        assertThat(flaky.runs).containsExactly(name, name)

        val both = failureOf { call(Script(IOException("one"), IOException("two"), IllegalStateException("spare"))) }
        assertThat(both).isInstanceOf(IllegalStateException::class.java)
        assertThat(both!!.stackTraceToString()).contains("IOException: two")

        val fatal = Script(AssertionError(), "ok")
        assertThat(failureOf { call(fatal) }).isInstanceOf(AssertionError::class.java)
        assertThat(fatal.runs).hasSize(1)
    }

    private suspend fun CoroutineScope.cancelEnds(script: Script, call: suspend (Script) -> Any) {
        val job = launch(start = CoroutineStart.UNDISPATCHED) { call(script) }
        repeat(10) { yield() }
        job.cancelAndJoin()
        assertThat(script.runs).hasSize(1)
    }

    private fun withPartner(limit: String, test: suspend CoroutineScope.(Partner) -> Unit) {
        app(Partner::class.java).withPropertyValues("decorators.misuse=fail", "limit=$limit").run { context ->
            runBlocking(CoroutineName("caller")) { withTimeout(60_000) { test(context.getBean(Partner::class.java)) } }
        }
    }

    @Test
    fun suspendFunctionsAndFlowsAreRetriedAndRecoveredInTheCallersContext() = withPartner("1m") { partner ->
        stack("caller") { partner.one(it) }
        stack("caller") { partner.many(it).single() }
        // Spring collects such a flow through Reactor, without the context.
        stack(null) { partner.manyLater(it).single() }

        cancelEnds(Script(IOException())) { partner.patient(it) }
        cancelEnds(Script(IOException())) { partner.patientFlow(it).toList() }
        cancelEnds(Script("hang")) { partner.one(it) }
        cancelEnds(Script("hang")) { partner.many(it).toList() }

        assertThat(failureOf { partner.patientFlow(Script("one", IOException())).toList() })
            .isInstanceOf(IOException::class.java)
        assertThat(partner.many(Script("ok")).first()).isEqualTo("ok")
        assertThat(failureOf { partner.many(Script("ok")).collect { throw IOException("collector") } })
            .hasMessage("collector")

        assertThat(partner.count()).isZero()
        assertThat(partner.name()).isNull()
        assertThat(partner.eager().toList()).containsExactly(1)
        val failing = Script(IOException())
        partner.unit(failing)
        assertThat(failing.runs).hasSize(3)
    }

    @Test
    fun eachAttemptIsCancelledAtItsDeadline() = withPartner("150ms") { partner ->
        val calls = listOf<suspend (Script) -> String>(
            { partner.one(it) },
            { partner.many(it).single() },
            { partner.manyLater(it).single() },
        )
        for (call in calls) {
            // The first call loads classes, and may be given up before it has begun.
            call(Script("warm"))
            val hanging = Script(IOException(), "hang", "spare")
            assertThat(call(hanging)).isEqualTo("spare after TimeLimitException")
            assertThat(hanging.stopped).isOne()
        }
        assertThat(failureOf { partner.endless().toList() }).isInstanceOf(TimeLimitException::class.java)
    }
}
