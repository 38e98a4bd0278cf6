package com.example.restaurant;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged demo as a user would. */
@Tag("slow")
class JarIT {

    @TempDir
    private Path folder;

    private Process demo;
    private String output;
    private Client client;

    @AfterEach
    void stop() throws InterruptedException {
        demo.destroyForcibly().waitFor();
    }

    @Test
    void printsTheTour() throws IOException {
        start("-Dspring.output.ansi.enabled=always");

        assertThat(output)
                .containsSubsequence(
                        "accepts(holder=\"Ada\", cardNumber=***) -> true",
                        "Committed. Orders stored: 1",
                        "Rolled back. Orders stored: 1",
                        "25 seats can be laid out in 121393 ways",
                        "Runs that @Timed saw: 26",
                        "Bookings stored: [Ada]",
                        "Enquiries stored: [Ada, Grace]",
                        "price failed in attempt 2 of 3",
                        "[BUSY, SILENT, ANSWERED]: today's price",
                        "[BUSY, BUSY, BUSY]: the last known price",
                        "Refused: Orders.takings",
                        "\033[32mSUCCESS:",
                        "\033[33mWARNING:",
                        "\033[31mERROR:",
                        "#0 cook(",
                        "  #1 fetch -> \"fresh basil\"",
                        "Ticket printed: false",
                        "Paper loaded",
                        "Ticket printed: true",
                        "earns 42 points",
                        "/actuator/metrics/method.timed")
                .containsPattern("180000 words in [0-9.]+ ms")
                .containsPattern("1000000 characters in [0-9.]+ ms")
                .doesNotContain("4242424242424242");
    }

    @Test
    void switchesWorkUnderAotWhichFallsBackToProxies() throws IOException {
        start(
                "-Dspring.aot.enabled=true",
                "-Ddecorators.misuse=warn",
                "-Dspring.profiles.active=prod",
                "-Ddecorators.doubled.enabled=false",
                "-Ddecorators.logged.paused=true");

        assertThat(output)
                .contains("AOT-processed", "Rolled back. Orders stored: 1", "earns 21 points")
                .contains("falls back to proxies", "Terrace.layouts", "Bookings.noteEnquiry")
                .contains("Enquiries stored: [Ada]")
                .doesNotContain("#0 cook", "accepts(", "\033");
        assertThat(client.order(null, "Risotto").status()).isEqualTo(401);
        assertThat(client.post("/actuator/decorators/logged", "manager", "{\"paused\":false}")
                        .status())
                .isEqualTo(204);
        assertThat(client.order("waiter", "Risotto").status()).isEqualTo(201);
        assertThat(Files.readString(folder.resolve("output"))).contains("place(dishes=[\"Risotto\"])");
    }

    @Test
    void runsWovenUnderTheAgent() throws Exception {
        File agent = new File(org.aspectj.weaver.loadtime.Agent.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        start("-javaagent:" + agent, "-Ddecorators.mode=weaving");

        assertThat(output)
                .containsOnlyOnce("accepts(")
                .contains("earns 42 points", "Rolled back. Orders stored: 1")
                .contains("Runs that @Timed saw: 26", "Enquiries stored: [Ada, Grace]", "the last known price")
                .doesNotContainIgnoringCase("weav");
        assertThat(client.get("/api/takings", "waiter").status()).isEqualTo(403);
    }

    private void start(String... options) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.add("-XX:TieredStopAtLevel=1");
        command.addAll(List.of(options));
        command.addAll(List.of("-jar", "target/demo-app.jar", "--server.port=0"));
        Path file = folder.resolve("output");
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(file.toFile());
        builder.environment().remove("FORCE_COLOR");
        demo = builder.start();
        await().atMost(Duration.ofMinutes(3))
                .until(() -> !demo.isAlive() || Files.readString(file).contains("/api/takings"));
        output = Files.readString(file);
        Matcher port = Pattern.compile("127\\.0\\.0\\.1:(\\d+)/api/takings").matcher(output);
        assertThat(port.find()).as(output).isTrue();
        client = new Client(Integer.parseInt(port.group(1)));
    }
}
