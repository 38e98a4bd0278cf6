package dev.decorators.behaviour

import dev.decorators.observation.Observed
import dev.decorators.observation.Spans
import dev.decorators.security.Authenticated
import dev.decorators.support.InEveryMode
import io.micrometer.observation.Observation
import io.micrometer.observation.ObservationRegistry
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.catch
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.onEach
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.aopalliance.intercept.MethodInvocation
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.springframework.security.access.AccessDeniedException
import org.springframework.security.authentication.TestingAuthenticationToken
import org.springframework.security.authorization.AuthorizationResult
import org.springframework.security.authorization.method.HandleAuthorizationDenied
import org.springframework.security.authorization.method.MethodAuthorizationDeniedHandler
import org.springframework.security.core.context.SecurityContextHolder

/** A coroutine keeps its span and its caller on whichever thread it resumes. */
class KotlinContextTest : InEveryMode() {
    interface Pantry {
        suspend fun outer(body: suspend () -> String): String

        suspend fun inner(): String

        fun blocking(): String

        fun stream(body: () -> String): Flow<String>

        fun relay(values: Flow<String>): Flow<String>
    }

    open class Shelves : Pantry {
        @Authenticated
        @Observed(contextualName = "outer")
        override suspend fun outer(body: suspend () -> String): String = withContext(Dispatchers.IO) {
            delay(20)
            body()
        }

        @Authenticated(roles = ["ADMIN"])
        @Observed(contextualName = "inner")
        override suspend fun inner(): String = "salt"

        @Authenticated(roles = ["ADMIN"])
        @Observed(contextualName = "blocking")
        override fun blocking(): String = "rice"

        @Authenticated
        @Observed(contextualName = "stream")
        override fun stream(body: () -> String): Flow<String> = flow {
            delay(1)
            emit(body())
        }

        @Authenticated
        @Observed(contextualName = "relay")
        override fun relay(values: Flow<String>): Flow<String> = values
    }

    private val spans = Spans()

    private fun inPantry(test: (Pantry) -> Unit) {
        app(Shelves::class.java)
            .withBean(ObservationRegistry::class.java, { spans.registry() })
            .run { context -> test(context.getBean(Pantry::class.java)) }
        assertThat(spans.registry().currentObservation).isNull()
    }

    private fun signIn(role: String) {
        SecurityContextHolder.getContext().authentication = TestingAuthenticationToken(role, "", "ROLE_$role")
    }

    @AfterEach
    fun signOut() = SecurityContextHolder.clearContext()

    @Test
    fun suspendFunctionIsTheParentOfWhatItCallsOnOtherThreads() = inPantry { pantry ->
        signIn("ADMIN")
        Observation.createNotStarted("request", spans.registry()).observe(
            Runnable {
                runBlocking {
                    assertThat(pantry.outer { pantry.inner() + pantry.blocking() }).isEqualTo("saltrice")
                    pantry.inner()
                }
            },
        )
        assertThat(spans.tree(5))
            .containsExactly("outer > inner", "outer > blocking", "request > outer", "request > inner", "root > request")
        val outer = spans.ended().first { it.name == "outer" }
        assertThat(outer.endEpochNanos - outer.startEpochNanos).isGreaterThanOrEqualTo(20_000_000)
    }

    @Test
    fun callerWithTooFewRightsIsKnownOnOtherThreads() = inPantry { pantry ->
        signIn("USER")
        assertThrows<AccessDeniedException> { runBlocking { pantry.outer { pantry.inner() } } }
        assertThrows<AccessDeniedException> { runBlocking { pantry.outer { pantry.blocking() } } }
    }

    @Test
    fun flowRunsAsWhoCalledAndNotAsWhoCollects() = inPantry { pantry ->
        signIn("ADMIN")
        val ofAdmin = pantry.stream(pantry::blocking)
        signIn("USER")
        val ofUser = pantry.stream(pantry::blocking)
        assertThat(runBlocking { ofAdmin.toList() }).containsExactly("rice")
        assertThat(spans.tree(2)).containsExactly("stream > blocking", "root > stream")
        signIn("ADMIN")
        assertThrows<AccessDeniedException> { runBlocking { ofUser.toList() } }
    }

    private fun onThisThread() =
        SecurityContextHolder.getContext().authentication?.name to spans.registry().currentObservation

    @Test
    fun neitherTheCollectorNorAnotherCoroutineGetsAFlowsCallerOrSpan() = inPantry { pantry ->
        signIn("ADMIN")
        val ofAdmin = pantry.stream(pantry::blocking)
        signIn("USER")
        val seen = mutableListOf<Any>()
        runBlocking {
            val collecting = launch {
                ofAdmin.collect { seen += onThisThread() }
                seen += onThisThread()
            }
            while (collecting.isActive) {
                yield()
                seen += onThisThread()
            }
        }
        assertThat(seen).containsOnly("USER" to null)
    }

    @Test
    fun flowKeepsItsCallerAcrossValuesAndLosesNoneToAFailure() = inPantry { pantry ->
        signIn("ADMIN")
        val values = pantry.relay(
            flow {
                repeat(2) { emit(pantry.blocking()) }
                error("empty")
            },
        )
        signIn("USER")
        for (dispatcher in listOf(Dispatchers.Unconfined, Dispatchers.Default)) {
            val all = values.onEach { delay(1) }.catch { emit(it.message!!) }
            assertThat(runBlocking(dispatcher) { all.toList() + values.first() })
                .containsExactly("rice", "rice", "empty", "rice")
            assertThat(onThisThread()).isEqualTo("USER" to null)
        }
    }

    class Masking : MethodAuthorizationDeniedHandler {
        override fun handleDeniedInvocation(call: MethodInvocation, result: AuthorizationResult): Any = "***"
    }

    @Authenticated(roles = ["ADMIN"])
    @HandleAuthorizationDenied(handlerClass = Masking::class)
    open class Cellar {
        open suspend fun best(): String = "port"

        open fun all(): Flow<String> = flow { emit("port") }
    }

    @Test
    fun denialHandlerAnswersForASuspendFunctionAndAFlow() {
        app(Cellar::class.java, Masking::class.java).run { context ->
            val cellar = context.getBean(Cellar::class.java)
            signIn("USER")
            assertThat(runBlocking { cellar.all().toList() + cellar.best() }).containsExactly("***", "***")
            signIn("ADMIN")
            assertThat(runBlocking { cellar.all().toList() + cellar.best() }).containsExactly("port", "port")
        }
    }
}
