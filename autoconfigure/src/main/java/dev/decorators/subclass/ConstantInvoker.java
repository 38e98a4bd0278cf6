package dev.decorators.subclass;

import dev.decorators.Call;
import dev.decorators.Invoker;
import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;

/**
 * Makes a chain a constant to the JIT. That then follows the chain's lambdas and records to the method's body and
 * compiles them as one, however many other chains use the same decorators.
 *
 * <p>Each chain gets a hidden copy of {@link Template}, which is unloaded when its application is gone.
 */
final class ConstantInvoker {

    private static final byte @Nullable [] TEMPLATE = readTemplate();

    private ConstantInvoker() {}

    /** Has the template read now. A first call may come on an event loop, where reading a file is forbidden. */
    static boolean prepare() {
        return TEMPLATE != null;
    }

    static Invoker of(Invoker chain) {
        if (TEMPLATE == null) {
            return chain;
        }
        try {
            return (Invoker) MethodHandles.lookup()
                    .defineHiddenClassWithClassData(TEMPLATE, chain, true)
                    .lookupClass()
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException slowerButTheSame) {
            return chain;
        }
    }

    private static byte @Nullable [] readTemplate() {
        try (InputStream bytes =
                new ClassPathResource("ConstantInvoker$Template.class", ConstantInvoker.class).getInputStream()) {
            return bytes.readAllBytes();
        } catch (IOException slowerButTheSame) {
            return null;
        }
    }

    static final class Template implements Invoker {

        private static final Invoker CHAIN = chain();

        @Override
        public @Nullable Object invoke(Call call) throws Throwable {
            return CHAIN.invoke(call);
        }

        private static Invoker chain() {
            try {
                return MethodHandles.classData(MethodHandles.lookup(), ConstantDescs.DEFAULT_NAME, Invoker.class);
            } catch (IllegalAccessException impossible) {
                throw new IllegalStateException(impossible);
            }
        }
    }
}
