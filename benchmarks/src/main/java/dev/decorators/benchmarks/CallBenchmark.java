package dev.decorators.benchmarks;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.FileSystemUtils;

/** The cost of one call. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@SuppressWarnings("NullAway.Init")
public class CallBenchmark {

    private static final int ROTATING = 50;

    @Param
    public Side side;

    @Param
    public Way way;

    private ConfigurableApplicationContext context;
    private Work[] beans;
    private Work bean;

    @Setup
    public void start() throws IOException {
        context = side.start(way, side.rotates() ? rotating() : List.of());
        beans = context.getBeansOfType(Work.class).values().toArray(Work[]::new);
        bean = beans[0];
        Proof.check(side, way, context, bean);
    }

    @TearDown
    public void stop() {
        context.close();
    }

    @Benchmark
    public int one(Caller caller) {
        return bean.work(caller.number);
    }

    @Benchmark
    public int rotation(Caller caller) {
        caller.turn = (caller.turn + 1) % beans.length;
        return beans[caller.turn].work(caller.number);
    }

    private List<Class<?>> rotating() throws IOException {
        Path folder = Generated.compile(ROTATING, number -> Generated.stack(number, side.isOurs()));
        ClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
        Thread.currentThread().setContextClassLoader(loader);
        List<Class<?>> classes = IntStream.range(0, ROTATING)
                .<Class<?>>mapToObj(number -> ClassUtils.resolveClassName(Generated.PACKAGE + ".Bean" + number, loader))
                .toList();
        FileSystemUtils.deleteRecursively(folder);
        return classes;
    }

    /** A thread that is signed in. */
    @State(Scope.Thread)
    public static class Caller {
        int number = 41;
        int turn;

        @Setup
        public void signIn() {
            Proof.signIn();
        }
    }
}
