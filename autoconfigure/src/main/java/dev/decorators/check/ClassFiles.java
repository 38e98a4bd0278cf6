package dev.decorators.check;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;

/** Reads the calls that each method of a class makes. A class that cannot be read makes none. */
final class ClassFiles {

    private static final Logger LOG = LoggerFactory.getLogger(ClassFiles.class);

    private final @Nullable ClassLoader loader;
    private final Map<String, Map<String, List<CallSite>>> read = new HashMap<>();

    ClassFiles(@Nullable ClassLoader loader) {
        this.loader = loader;
    }

    /** The calls, by the name and descriptor of the method that makes them. */
    Map<String, List<CallSite>> callsIn(String internalName) {
        return read.computeIfAbsent(internalName, this::read);
    }

    private Map<String, List<CallSite>> read(String internalName) {
        if (loader == null || internalName.startsWith("java/")) {
            return Map.of();
        }
        Map<String, List<CallSite>> calls = new HashMap<>();
        try (InputStream bytes = new ClassPathResource(internalName + ".class", loader).getInputStream()) {
            ClassVisitor visitor = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public MethodVisitor visitMethod(
                        int access, String name, String descriptor, String generic, String[] thrown) {
                    int slots = (Type.getArgumentsAndReturnSizes(descriptor) >> 2)
                            - ((access & Opcodes.ACC_STATIC) == 0 ? 0 : 1);
                    return new Origins(slots, calls.computeIfAbsent(name + descriptor, key -> new ArrayList<>())::add);
                }
            };
            new ClassReader(bytes).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            return calls;
        } catch (IOException | RuntimeException unreadable) {
            LOG.debug("Not looking for self-calls in {}, whose class file cannot be read", internalName, unreadable);
            return Map.of();
        }
    }
}
