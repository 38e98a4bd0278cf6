package com.example.restaurant;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;

/** The database is on disk, with a small cache, so that stored orders do not count as a growing heap. */
@Tag("slow")
@SpringBootTest(
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = {
            "spring.datasource.url=jdbc:h2:file:./target/load/${random.uuid};CACHE_SIZE=1024",
            "spring.sql.init.mode=always",
            "logging.threshold.console=error"
        })
class LoadIT {

    private static final int REQUESTS = 100_000;
    private static final int WARM_UP = 20_000;
    private static final int CALLERS = 4;
    private static final List<String> PAUSABLE = List.of("logged", "timed", "memoized");

    private final Map<String, LongAdder> answers = new ConcurrentHashMap<>();

    @Test
    void nothingIsLostOrLetInWhileDecoratorsArePausedAndResumed(@LocalServerPort int port) throws Exception {
        Client client = new Client(port);
        long stored = client.ordersStored();

        send(client, 0, WARM_UP);
        long warm = retainedHeap();
        send(client, WARM_UP, REQUESTS);
        long growth = retainedHeap() - warm;

        System.out.println(answers + "; the heap grew by " + growth + " bytes");
        assertThat(answers).containsOnlyKeys("anonymous 401", "waiter 201", "failing 422");
        assertThat(answers.values().stream().mapToLong(LongAdder::sum).sum()).isEqualTo(REQUESTS);
        assertThat(client.ordersStored() - stored)
                .isEqualTo(answers.get("waiter 201").sum());
        // One object of 100 bytes kept per request would be twice this.
        assertThat(growth).isLessThan(4_000_000);
    }

    private void send(Client client, int from, int to) throws Exception {
        AtomicInteger next = new AtomicInteger(from);
        Callable<Void> caller = () -> {
            for (int number = next.getAndIncrement(); number < to; number = next.getAndIncrement()) {
                answers.computeIfAbsent(sendOne(client, number), unused -> new LongAdder())
                        .increment();
            }
            return null;
        };
        ExecutorService pool = Executors.newFixedThreadPool(CALLERS);
        try {
            for (Future<Void> result : pool.invokeAll(Collections.nCopies(CALLERS, caller))) {
                result.get();
            }
        } finally {
            pool.shutdownNow();
        }
    }

    private static String sendOne(Client client, int number) {
        if (number % 250 == 0) {
            int round = number / 250;
            String change = "{\"paused\":" + (round % 2 == 0) + "}";
            assertThat(client.post("/actuator/decorators/" + PAUSABLE.get(round % 3), "manager", change)
                            .status())
                    .isEqualTo(204);
        }
        return switch (number % 3) {
            case 0 -> "anonymous " + client.order(null, "Risotto").status();
            case 1 -> "waiter " + client.order("waiter", "Risotto").status();
            default -> "failing " + client.order("waiter", "Risotto", "Unicorn").status();
        };
    }

    private static long retainedHeap() {
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
