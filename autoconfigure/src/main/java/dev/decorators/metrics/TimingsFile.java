package dev.decorators.metrics;

import dev.decorators.CannotDecorateException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A CSV file of timings. Each row is one write to a file opened for appending, which the operating system keeps whole
 * among threads and processes. So there is no lock, no thread, and no buffer to lose.
 */
final class TimingsFile {

    private static final Logger LOG = LoggerFactory.getLogger(TimingsFile.class);
    private static final String HEADER = "time,method,seconds,exception\n";

    private final Path path;

    /** Not a channel, which an interrupt of any one caller would close for all. */
    private final FileOutputStream out;

    private final AtomicBoolean reported = new AtomicBoolean();

    /** Whether the last row may be cut short, by a crash or a full disk. */
    private final AtomicBoolean torn = new AtomicBoolean();

    private TimingsFile(Path path, FileOutputStream out) {
        this.path = path;
        this.out = out;
    }

    static Path locate(String file) {
        try {
            return Path.of(file).toAbsolutePath().normalize();
        } catch (InvalidPathException failure) {
            throw cannotWrite(file, failure);
        }
    }

    static TimingsFile open(Path path) {
        try {
            if (path.getParent() != null && !Files.isDirectory(path.getParent())) {
                Files.createDirectories(path.getParent());
            }
            TimingsFile file = new TimingsFile(path, new FileOutputStream(path.toFile(), true));
            if (Files.size(path) == 0) {
                file.write(HEADER);
            } else {
                file.torn.set(file.endsMidLine());
            }
            return file;
        } catch (IOException failure) {
            throw cannotWrite(path.toString(), failure);
        }
    }

    void append(String method, long nanos, String exception) {
        write(Instant.now() + "," + cell(method) + ","
                + BigDecimal.valueOf(nanos, 9).toPlainString() + "," + cell(exception) + "\n");
    }

    void close() {
        try {
            out.close();
        } catch (IOException fault) {
            report(fault);
        }
    }

    private void write(String row) {
        try {
            boolean newLine = torn.get() && torn.getAndSet(false) && endsMidLine();
            out.write((newLine ? "\n" + row : row).getBytes(StandardCharsets.UTF_8));
        } catch (IOException fault) {
            torn.set(true);
            report(fault);
        }
    }

    private boolean endsMidLine() throws IOException {
        if (Files.size(path) == 0) {
            return false;
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            file.seek(file.length() - 1);
            return file.read() != '\n';
        }
    }

    private void report(IOException fault) {
        if (reported.compareAndSet(false, true)) {
            LOG.warn("Timings cannot be written to {}. Calls go on; later faults are not reported.", path, fault);
        }
    }

    /** Kotlin allows commas and quotes in names. */
    private static String cell(String text) {
        return text.contains(",") || text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    private static CannotDecorateException cannotWrite(String file, Exception failure) {
        return new CannotDecorateException(
                "the file " + file + " cannot be written (" + failure + ")",
                "Set file to a path that the application may write to.");
    }
}
