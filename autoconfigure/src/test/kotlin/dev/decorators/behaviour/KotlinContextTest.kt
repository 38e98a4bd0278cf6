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
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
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
