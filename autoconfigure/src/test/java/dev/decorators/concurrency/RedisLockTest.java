package dev.decorators.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.decorators.test.TestDecorators;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.integration.redis.util.RedisLockRegistry;
import org.springframework.integration.redis.util.RedisLockRegistry.RedisLockType;

/** Two registries and one real Redis. Skipped without {@code redis-server}, unless {@code -Dredis.required} is set. */
@Timeout(120)
class RedisLockTest {

    private static final Duration LEASE = Duration.ofMillis(1_200);

    private static Process server;
    private static JedisConnectionFactory connections;
    private static StringRedisTemplate redis;

    private final List<RedisLockRegistry> registries = new ArrayList<>();

    static class Stock {
        @Locked(distributed = true, value = "stock", key = "#item", timeout = "100ms")
        public Object hold(String item, Callable<?> work) throws Exception {
            return work.call();
        }
    }

    @BeforeAll
    static void startRedis(@TempDir Path folder) throws IOException {
        boolean installed = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(directory -> new File(directory, "redis-server").canExecute());
        assumeTrue(installed || System.getProperty("redis.required") != null, "redis-server is not on the path");
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            port = free.getLocalPort();
        }
        Path log = folder.resolve("redis.log");
        server = new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", String.valueOf(port), "--save", "")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().untilAsserted(() -> assertThat(Files.readString(log)).contains("Ready to accept connections"));
        connections = new JedisConnectionFactory(new RedisStandaloneConfiguration("127.0.0.1", port));
        connections.afterPropertiesSet();
        redis = new StringRedisTemplate(connections);
    }

    @AfterAll
    static void stopRedis() throws InterruptedException {
        if (connections != null) {
            connections.destroy();
        }
        if (server != null) {
            server.destroyForcibly().waitFor();
        }
    }

    @AfterEach
    void closeRegistries() {
        registries.forEach(RedisLockRegistry::destroy);
    }

    private Stock machine(RedisLockType type) {
        RedisLockRegistry registry = new RedisLockRegistry(connections, "locks", LEASE.toMillis());
        registry.setRedisLockType(type);
        registries.add(registry);
        return TestDecorators.create(registry).wrap(new Stock());
    }

    @ParameterizedTest
    @EnumSource(RedisLockType.class)
    void callOutlastsItsLeaseAndKeepsTheOtherMachineOut(RedisLockType type) throws Exception {
        Stock other = machine(type);
        machine(type).hold("tea", () -> {
            long end = System.nanoTime() + LEASE.multipliedBy(3).dividedBy(2).toNanos();
            while (System.nanoTime() < end) {
                assertThatThrownBy(() -> other.hold("tea", () -> null)).isInstanceOf(LockTimeoutException.class);
            }
            assertThat(redis.keys("*")).containsExactly("locks:stock:tea");
            return null;
        });
        assertThat(other.hold("tea", () -> "in")).isEqualTo("in");
        assertThat(redis.keys("*")).isEmpty();
    }

    @Test
    void callerIsToldOfALostLock() {
        Stock other = machine(RedisLockType.SPIN_LOCK);
        assertThatThrownBy(() -> machine(RedisLockType.SPIN_LOCK).hold("tea", () -> {
                    redis.delete("locks:stock:tea");
                    return other.hold("tea", () -> "in");
                }))
                .isInstanceOf(LockLostException.class)
                .hasMessageContaining("the lock stock for \"tea\"");
    }
}
