package dev.decorators.cache;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.Calendar;
import java.util.Currency;
import java.util.Date;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The JDK's values that hold no other objects. Their fields cannot be read, so {@link Snapshot} has to know them. */
final class JdkValues {

    private static final Set<Class<?>> IMMUTABLE = Set.of(
            String.class,
            Integer.class,
            Long.class,
            Boolean.class,
            Character.class,
            Double.class,
            Float.class,
            Short.class,
            Byte.class,
            BigDecimal.class,
            BigInteger.class,
            UUID.class,
            Class.class,
            Locale.class,
            Currency.class,
            URI.class,
            File.class,
            Pattern.class,
            Inet4Address.class,
            Inet6Address.class,
            InetSocketAddress.class,
            MathContext.class,
            DateTimeFormatter.class,
            OptionalInt.class,
            OptionalLong.class,
            OptionalDouble.class);

    private JdkValues() {}

    static boolean isImmutable(Object value) {
        return IMMUTABLE.contains(value.getClass())
                || value instanceof Enum
                || value instanceof Path
                || value instanceof Charset
                || value.getClass().getPackageName().equals("java.time");
    }

    /** What a value that can change holds now, or {@code null} if it is not one of them. */
    static @Nullable Object contentOf(Object value) {
        if (value instanceof byte[] bytes) {
            return ByteBuffer.wrap(bytes.clone());
        }
        if (value instanceof Date date) {
            return date.clone();
        }
        if (value instanceof Calendar calendar) {
            return calendar.clone();
        }
        if (value instanceof TimeZone zone) {
            return zone.clone();
        }
        boolean toldByText = value instanceof StringBuilder
                || value instanceof StringBuffer
                || value instanceof AtomicBoolean
                || value instanceof AtomicInteger
                || value instanceof AtomicLong
                || value instanceof URL;
        return toldByText ? value.toString() : null;
    }
}
