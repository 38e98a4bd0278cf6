package dev.decorators.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.support.Threads;
import dev.decorators.support.WithApp;
import dev.decorators.test.TestDecorators;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.micrometer.metrics.autoconfigure.CompositeMeterRegistryAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.export.simple.SimpleMetricsExportAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;

class TimedTest extends WithApp {

    private final MockClock clock = new MockClock();
    private final MeterRegistry meters = new SimpleMeterRegistry(SimpleConfig.DEFAULT, clock);

    static class Oven {
        @Timed
        public void bake(Runnable work) {
            work.run();
        }

        @Timed(
                value = "oven",
                description = "Heat",
                extraTags = {"rack", "top"},
                percentiles = 0.5,
                serviceLevelObjectives = 0.25)
        public void heat() {}

        @Timed(value = "roast", longTask = true)
        public void roast(Runnable work) {
            work.run();
        }

        @Timed(logAbove = "1h")
        public void quick() {}
    }

    @Test
    void recordsAsMicrometersAspectDoes() {
        Oven oven = TestDecorators.create(meters).wrap(new Oven());
        oven.bake(() -> clock.add(Duration.ofSeconds(2)));
        oven.heat();
        oven.quick();
        oven.roast(() ->
                assertThat(meters.get("roast").longTaskTimer().activeTasks()).isOne());

        Timer bake = meters.get("method.timed").tag("method", "bake").timer();
        assertThat(bake.getId().getTags())
                .isEqualTo(Tags.of("class", Oven.class.getName(), "method", "bake", "exception", "none").stream()
                        .toList());
        assertThat(bake.totalTime(TimeUnit.SECONDS)).isEqualTo(2);
        Timer heat = meters.get("oven").tag("rack", "top").timer();
        assertThat(heat.getId().getDescription()).isEqualTo("Heat");
        assertThat(heat.takeSnapshot().percentileValues()).hasSize(1);
        assertThat(heat.takeSnapshot().histogramCounts()[0].bucket(TimeUnit.MILLISECONDS))
                .isEqualTo(250);
        assertThat(meters.get("roast").longTaskTimer().activeTasks()).isZero();
        assertThat(logs.of(Oven.class)).isEmpty();
    }

    static class EarlyCaller {
        EarlyCaller(Oven oven) {
            oven.heat();
        }
    }

    static class Filtering {
        @Bean
        MeterFilter region(Oven oven) {
            oven.quick();
            return MeterFilter.commonTags(Tags.of("region", "eu"));
        }
    }

    private static ApplicationContextRunner withBootMetrics(Class<?>... beans) {
        return app(beans)
                .withConfiguration(AutoConfigurations.of(
                        MetricsAutoConfiguration.class,
                        SimpleMetricsExportAutoConfiguration.class,
                        CompositeMeterRegistryAutoConfiguration.class));
    }

    @Test
    void metersExistAtZeroAndFiltersApplyEvenIfTheyCallTimedBean() {
        withBootMetrics(Oven.class, Filtering.class, EarlyCaller.class).run(context -> {
            MeterRegistry registry = context.getBean(MeterRegistry.class);
            assertThat(registry.get("method.timed")
                            .tags("method", "bake", "region", "eu")
                            .timer()
                            .count())
                    .isZero();
            assertThat(registry.get("oven").tag("region", "eu").timer().count()).isOne();
            context.getBean(Oven.class).quick();
            assertThat(registry.get("method.timed")
                            .tags("method", "quick", "region", "eu")
                            .timer()
                            .count())
                    .isPositive();
        });
    }

    @Test
    void withEagerOffATimerAppearsAtItsFirstCall() {
        Oven oven = TestDecorators.withProperties(Map.of("decorators.timed.eager", false), meters)
                .wrap(new Oven());
        assertThat(meters.getMeters()).isEmpty();
        oven.quick();
        assertThat(meters.getMeters()).singleElement().matches(meter -> ((Timer) meter).count() == 1);
        assertThat(failureOf(app(Oven.class).withPropertyValues("decorators.timed.eager=later")))
                .contains("decorators.timed.eager", "true or false");
    }

    @Test
    void filterAddedBeforeTheFirstCallApplies() {
        Oven oven = TestDecorators.create(meters).wrap(new Oven());
        meters.config().commonTags("zone", "eu");
        oven.quick();
        assertThat(meters.get("method.timed").tag("zone", "eu").timer().count()).isOne();
    }

    @Test
    void profiledMetersComeBackAfterTheRegistryIsCleared() {
        Runnable profiled = TestDecorators.create(meters).with(Profiled.class).wrap(Runnable.class, () -> {});
        profiled.run();
        meters.clear();
        profiled.run();
        assertThat(meters.get("method.cpu").timer().count()).isOne();
        assertThat(meters.get("method.allocated").summary().count()).isOne();
    }

    @Test
    void withoutRegistryWarnsOnce() {
        app(Oven.class).run(context -> context.getBean(Oven.class).heat());
        assertThat(logs.warnings()).singleElement().asString().contains("Actuator");
    }

    static class Namesakes {
        @Timed
        public void plain() {}

        @Timed(extraTags = {"rack", "top"})
        public void tagged() {}
    }

    @Test
    void metersWithOneNameAndOtherTagsAreBothScrapedOrReported() {
        PrometheusMeterRegistry prometheus = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        TestDecorators.create(prometheus).wrap(new Namesakes());
        boolean both = prometheus.scrape().contains("method=\"plain\"")
                && prometheus.scrape().contains("method=\"tagged\"");
        assertThat(logs.warnings().toString().contains("clashes")).isEqualTo(!both);
    }

    @ParameterizedTest
    @CsvSource({
        "logAbove, soon, 250ms",
        "logAbove, -1s, 250ms",
        "extraTags, lonely, after each key",
        "percentiles, 95, 0 to 1",
        "serviceLevelObjectives, 0, positive"
    })
    void badAttributeIsRefusedWithItsCure(String attribute, String value, String cure) {
        assertThat(refusalOf(Timed.class, Map.of(attribute, value), meters)).contains(attribute, cure);
    }

    private Runnable writingTo(TestDecorators decorators, Object file) {
        return decorators.with(Timed.class, Map.of("file", file.toString())).wrap(Runnable.class, () -> {});
    }

    @Test
    void fileGetsWholeRowsFromInterruptedThreadsInAnyLocale(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("new/timings.csv");
        Locale locale = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try (TestDecorators decorators = TestDecorators.create(meters)) {
            Runnable timed = writingTo(decorators, file);
            Threads.together(4, index -> {
                Thread.currentThread().interrupt();
                IntStream.range(0, 500).forEach(call -> timed.run());
            });
            List<String> rows = Files.readAllLines(file);
            assertThat(rows).hasSize(2_001).first().isEqualTo("time,method,seconds,exception");
            assertThat(rows.subList(1, 2_001))
                    .allMatch(row -> row.matches("[-0-9]+T[0-9:.]+Z,Runnable\\.run,[0-9]+\\.[0-9]{9},none"));
        } finally {
            Locale.setDefault(locale);
        }
    }

    @Test
    void existingRowsAreKeptAndTornOneIsClosedOff(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("timings.csv"), "time,method,seconds,exception\n2020-01-01T00:00:00Z,Old.r");
        try (TestDecorators decorators = TestDecorators.create(meters)) {
            writingTo(decorators, file).run();
        }
        assertThat(Files.readAllLines(file)).hasSize(3).element(1).isEqualTo("2020-01-01T00:00:00Z,Old.r");
    }

    @Test
    void fileThatCannotBeWrittenIsRefused(@TempDir Path folder) {
        assertThat(refusalOf(Timed.class, Map.of("file", folder.toString()), meters))
                .contains("cannot be written", "may write to");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void fullDiskFailsNoCall() {
        try (TestDecorators decorators = TestDecorators.create(meters)) {
            Runnable timed = writingTo(decorators, "/dev/full");
            timed.run();
            timed.run();
        }
        assertThat(meters.get("method.timed").timer().count()).isEqualTo(2);
        assertThat(logs.warnings()).singleElement().asString().contains("/dev/full");
    }

    @Test
    void filterThatCallsATimedMethodDoesNotLoop() {
        Oven oven = TestDecorators.create(meters).wrap(new Oven());
        AtomicInteger asked = new AtomicInteger();
        meters.clear();
        meters.config().meterFilter(MeterFilter.deny(id -> {
            if (asked.incrementAndGet() < 10) {
                oven.bake(() -> {});
            }
            return false;
        }));
        oven.bake(() -> {});
        oven.bake(() -> {});
        assertThat(asked).hasValue(1);
        assertThat(meters.get("method.timed").timer().count()).isEqualTo(2);
    }

    @Timed
    static class TimedFilter implements MeterFilter {
        @Override
        public Meter.Id map(Meter.Id id) {
            return id.withTags(Tags.of("region", "eu"));
        }
    }

    @Test
    void filterMayItselfBeTimed() {
        withBootMetrics(Oven.class, TimedFilter.class).run(context -> {
            context.getBean(Oven.class).heat();
            assertThat(context.getBean(MeterRegistry.class)
                            .get("oven")
                            .tag("region", "eu")
                            .timer()
                            .count())
                    .isOne();
        });
        assertThat(logs.warnings()).isEmpty();
    }
}
