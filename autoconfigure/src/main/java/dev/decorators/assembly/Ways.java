package dev.decorators.assembly;

import dev.decorators.engine.Engine;
import dev.decorators.engine.WayIn;
import dev.decorators.settings.DecoratorsProperties.Mode;
import dev.decorators.subclass.Subclasses;
import dev.decorators.weaving.Weaving;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** The ways into a chain beside a proxy. Those that the application has not chosen only offer cures. */
final class Ways {

    private final Mode mode;
    private final Engine engine;
    private final ConfigurableListableBeanFactory beans;
    private final WayIn chosen;

    Ways(Mode mode, Engine engine, ConfigurableListableBeanFactory beans) {
        this.mode = mode;
        this.engine = engine;
        this.beans = beans;
        this.chosen = mode == Mode.PROXY ? WayIn.NONE : make(mode);
    }

    WayIn chosen() {
        return chosen;
    }

    /** The one that is easiest to adopt comes first. */
    List<WayIn> all() {
        return Stream.of(Mode.SUBCLASS, Mode.WEAVING)
                .map(each -> each == mode ? chosen : make(each))
                .toList();
    }

    private WayIn make(Mode wanted) {
        return wanted == Mode.SUBCLASS
                ? new Subclasses(engine, beans, wanted == mode)
                : new Weaving(engine, wanted == mode);
    }
}
