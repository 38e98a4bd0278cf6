package dev.decorators.differential

import dev.decorators.transaction.Transacted
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.junit.jupiter.api.DynamicTest
import org.junit.jupiter.api.TestFactory
import org.springframework.context.annotation.Bean
import org.springframework.context.annotation.Import
import org.springframework.r2dbc.connection.R2dbcTransactionManager
import org.springframework.r2dbc.core.DatabaseClient
import org.springframework.r2dbc.core.await
import io.r2dbc.spi.ConnectionFactories
import java.io.IOException
import java.util.UUID
import java.util.stream.Stream

/** `suspend` functions and flows on R2DBC. */
class TransactionCoroutinesTest : TransactionScenarios() {

    @TestFactory
    fun besideSprings(): Stream<DynamicTest> = compare(Coroutines::class.java)

    open class Store {
        @Bean
        open fun client(): DatabaseClient {
            val connections = ConnectionFactories.get("r2dbc:h2:mem:///${UUID.randomUUID()};DB_CLOSE_DELAY=-1")
            return DatabaseClient.create(connections).also { it.sql("create table note(text varchar(9))").then().block() }
        }

        @Bean
        open fun manager(client: DatabaseClient) = R2dbcTransactionManager(client.connectionFactory)
    }

    open class Notes(private val client: DatabaseClient) {
        @Transacted
        open suspend fun write(text: String, then: suspend () -> String): String {
            client.sql("insert into note values ('$text')").await()
            delay(1)
            return then()
        }

        @Transacted
        open fun stream(text: String, then: () -> String): Flow<String> = flow {
            client.sql("insert into note values ('$text')").await()
            emit(text)
            emit(then())
        }

        @Transacted
        open suspend fun prepare(text: String, then: () -> String): Flow<String> {
            client.sql("insert into note values ('$text')").await()
            return flow { emit(then()) }
        }

        @Transacted
        open suspend fun unit(text: String) {
            client.sql("insert into note values ('$text')").await()
        }
    }

    @Import(Enabled::class, Store::class, Notes::class)
    class Coroutines(private val notes: Notes, private val client: DatabaseClient) : Script {

        override fun takeRows(): List<String> {
            val rows = client.sql("select text from note order by text").mapValue(String::class.java).all()
            return rows.toIterable().toList().also { client.sql("delete from note").then().block() }
        }

        @Sees("done [a]")
        fun commitsOnReturn(): Any = runBlocking { notes.write("a") { "done" } }

        @Sees("IllegalStateException []")
        fun failureAfterSuspendingRollsBack(): Any = runBlocking { notes.write("a") { error("late") } }

        @Sees("IllegalStateException []")
        fun joins(): Any = runBlocking { notes.write("a") { error(notes.write("b") { "late" }) } }

        @Sees("kotlin.Unit [a]")
        fun functionWithoutResultCommits(): Any = runBlocking { notes.unit("a") }

        @Sees("IOException [a]", ours = "IOException []")
        fun checkedException(): Any = runBlocking { notes.write("a") { throw IOException() } }

        @Sees("IllegalStateException []")
        fun flowOfSuspendingFunctionSharesItsTransaction(): Any =
            runBlocking { notes.prepare("a") { error("late") }.toList() }

        @Sees("[a, done] [a]")
        fun flowCommitsAtItsEnd(): Any = runBlocking { notes.stream("a") { "done" }.toList() }

        @Sees("IllegalStateException []")
        fun flowThatFailsRollsBack(): Any = runBlocking { notes.stream("a") { error("late") }.toList() }
    }
}
