package dev.decorators.benchmarks;

import java.lang.management.ManagementFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;

/** What {@link StartupTable} launches. Prints the JVM's age in milliseconds once started, and the bytes retained. */
@EnableAutoConfiguration
@ComponentScan(Generated.PACKAGE)
final class Started {

    public static void main(String[] arguments) {
        SpringApplicationBuilder application = new SpringApplicationBuilder(Started.class);
        if (!arguments[0].equals("plain")) {
            application.sources((arguments[0].equals("peers") ? Side.PEER_ROTATION : Side.ROTATION).sources());
        }
        try (ConfigurableApplicationContext context = application.run()) {
            long millis = ManagementFactory.getRuntimeMXBean().getUptime();
            context.getBean("bean0", Work.class);
            System.out.println(millis + " " + retainedHeap());
        }
    }

    static long retainedHeap() {
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
