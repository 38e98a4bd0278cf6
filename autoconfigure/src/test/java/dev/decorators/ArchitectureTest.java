package dev.decorators;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.decorators");

    private static final List<String> FAMILIES = List.of(
            "cache",
            "concurrency",
            "console",
            "logging",
            "metrics",
            "observation",
            "resilience",
            "security",
            "transaction");

    private static final String[] SHARED = {"dev.decorators.toolkit..", "dev.decorators.rendering.."};

    @Test
    void rootPackageImportsNoOtherOfOurs() {
        noClasses()
                .that()
                .resideInAPackage("dev.decorators")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.decorators.*..")
                .check(CLASSES);
    }

    @Test
    void eachFamilyUsesOnlyThePublicApiAndNothingUsesIt() {
        for (String name : FAMILIES) {
            String family = "dev.decorators." + name;
            noClasses()
                    .that()
                    .resideInAPackage(family)
                    .should()
                    .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("dev.decorators.*..")
                            .and(JavaClass.Predicates.resideOutsideOfPackage(family))
                            .and(JavaClass.Predicates.resideOutsideOfPackages(SHARED)))
                    .allowEmptyShould(true)
                    .check(CLASSES);
            noClasses()
                    .that()
                    .resideOutsideOfPackage(family)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(family)
                    .check(CLASSES);
        }
    }

    @Test
    void sharedPackagesUseOnlyThePublicApi() {
        noClasses()
                .that()
                .resideInAnyPackage(SHARED)
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAPackage("dev.decorators.*..")
                        .and(JavaClass.Predicates.resideOutsideOfPackages(SHARED)))
                .check(CLASSES);
    }

    @Test
    void engineKnowsNoWayIn() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.decorators.engine", "dev.decorators.stack")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.decorators.proxy", "dev.decorators.subclass", "dev.decorators.weaving")
                .check(CLASSES);
    }

    @Test
    void onlyTheWiringKnowsSubclassesAndWeavingAndNeitherKnowsProxies() {
        for (String way : List.of("dev.decorators.subclass", "dev.decorators.weaving")) {
            noClasses()
                    .that()
                    .resideOutsideOfPackages(way, "dev.decorators.assembly", "dev.decorators.autoconfigure")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(way)
                    .check(CLASSES);
            noClasses()
                    .that()
                    .resideInAPackage(way)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage("dev.decorators.proxy")
                    .check(CLASSES);
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.decorators.(*)").should().beFreeOfCycles().check(CLASSES);
    }
}
