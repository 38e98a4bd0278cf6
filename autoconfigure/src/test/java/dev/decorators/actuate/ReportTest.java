package dev.decorators.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.decorators.support.Database;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.WithApp;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

class ReportTest extends WithApp {

    @EnableAsync(proxyTargetClass = true)
    @EnableTransactionManagement
    static class Springs {}

    static class Orders {
        @Door
        @Async
        @Mark
        @Transactional
        public void place() {}

        @Mark
        public void show() {}
    }

    @ParameterizedTest
    @ValueSource(strings = {"proxy", "subclass"})
    void adviceIsSeenFromTheDecoratorsThatAreNoGuards(String mode) {
        app(Springs.class, Database.class, Orders.class)
                .withPropertyValues("decorators.mode=" + mode)
                .run(context -> assertThat(Endpoints.of(context).decorators().methods())
                        .extracting(
                                Report.MethodView::method,
                                method -> method.advice().outer(),
                                method -> method.advice().inner())
                        .containsExactly(
                                tuple("place", List.of("async"), List.of("transaction")),
                                tuple("show", List.of(), List.of())));
    }
}
