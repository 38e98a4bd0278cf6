package dev.decorators.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.decorators.Decorators;
import dev.decorators.assembly.Assembly;
import dev.decorators.problem.Problem;
import dev.decorators.problem.Problems;
import dev.decorators.support.Door;
import dev.decorators.support.Mark;
import dev.decorators.support.Trail;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class AcceptedTest extends WithReport {

    static class Shop {
        public void order() {
            pack();
        }

        @Mark
        public void pack() {}

        @Mark
        private void wrap() {}
    }

    private static ApplicationContextRunner accepting(String entries, Class<?>... beans) {
        return app(beans).withPropertyValues("decorators.misuse=fail", "decorators.accepted=" + entries);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Shop.*",
                "Shop.pack, Shop.wrap",
                "Shop.order,*.wr?p",
                "dev.decorators.check.AcceptedTest.Shop.*",
                "dev.decorators.check.*,"
            })
    void acceptedMisuseIsListedApartAndNeitherLoggedNorFatal(String entries) {
        accepting(entries, Shop.class).run(context -> {
            Problems problems = context.getBean(Assembly.class).problems();
            assertThat(problems.all()).isEmpty();
            assertThat(problems.accepted())
                    .extracting(Problem::subject)
                    .containsExactlyInAnyOrder("Shop.pack", "Shop.wrap");
        });
        assertThat(logs.warnings()).isEmpty();
    }

    @Test
    void otherMisusesStillFail() {
        assertThat(failureOf(accepting("Shop.pack", Shop.class)))
                .contains("Shop.wrap")
                .doesNotContain("Shop.pack");
    }

    @Test
    void entryThatMatchesNothingIsReportedExceptInSlice() {
        assertThat(failureOf(accepting("Shop.pack,Shop.warp", Shop.class)))
                .contains("decorators.accepted has 'Shop.warp', which matches no misuse", "did you mean 'Shop.wrap'?");
        assertThat(problemsOf(accepting("Shop.*").withPropertyValues("spring.boot.enableautoconfiguration=false")))
                .isEmpty();
    }

    @Test
    void globOnMethodsDoesNotTakeInPackageOfThatName() {
        assertThat(failureOf(accepting("*.check*", Shop.class))).contains("Shop.pack", "matches no misuse");
    }

    @Test
    void entryMayStayWhileSwitchRemovesItsDecorator() {
        assertThat(problemsOf(accepting("Shop.pack", Shop.class).withPropertyValues("decorators.mark.enabled=false")))
                .isEmpty();
    }

    static class Vault {
        @Door
        private void open() {}
    }

    @Test
    void fatalProblemCannotBeAccepted() {
        assertThat(failureOf(accepting("Vault.open", Vault.class)))
                .contains("@Door on Vault.open cannot run", "cannot be accepted");
    }

    @Test
    void mistakeInPropertyCannotBeAccepted() {
        assertThat(failureOf(accepting("*", Shop.class).withPropertyValues("decorators.mrak.enabled=false")))
                .contains("decorators.mrak.enabled")
                .doesNotContain("Shop.");
    }

    @Test
    void malformedEntryStopsTheStart() {
        assertThat(failureOf(accepting("Shop.pack\u0007x", Shop.class)))
                .contains("decorators.accepted[0]", "OrderService.place")
                .doesNotContain("\u0007");
    }

    @Test
    void qualifiedEntryMayWaitForObjectThatIsWrappedLater() {
        accepting(Shop.class.getName() + ".*").run(context -> {
            context.getBean(Decorators.class).wrap(new Shop()).pack();
            assertThat(Trail.of(context).take()).containsExactly("mark");
            assertThat(context.getBean(Assembly.class).problems().accepted()).hasSize(2);
        });
    }

    @Mark
    static final class Stock {
        public void add() {}

        public void count() {}

        public void move() {}

        public void take() {}
    }

    static final class Till {
        @Mark
        public void ring() {}
    }

    @Test
    void longReportGroupsByCauseAndClassAndGivesEachCureOnce() {
        String report =
                failureOf(app(Stock.class, Shop.class, Till.class).withPropertyValues("decorators.misuse=fail"));
        assertThat(report.lines().map(String::strip))
                .containsSequence(
                        "- Stock:",
                        "@Mark on Stock.add cannot run, because the class is final and cannot be proxied."
                                + " The same goes for Stock.count, Stock.move, Stock.take.",
                        "Till:",
                        "@Mark on Till.ring cannot run, because the class is final and cannot be proxied.");
        assertThat(report).containsOnlyOnce("can be extended").contains("Shop.wrap", "Shop.order");
    }
}
