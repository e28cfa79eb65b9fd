package io.kappa;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import io.kappa.text.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses KAPPA = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.kappa");

    @Test
    void packagesUseOnlyThoseBeforeThem() {
        LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name :
                List.of("text model calendar calibration pipeline score simulation tickfile config streams web cli"
                        .split(" "))) {
            layers = layers.layer(name).definedBy("io.kappa." + name + "..");
        }
        layers.whereLayer("text")
                .mayNotAccessAnyLayer()
                .whereLayer("model")
                .mayNotAccessAnyLayer()
                .whereLayer("calendar")
                .mayOnlyAccessLayers("text")
                .whereLayer("calibration")
                .mayNotAccessAnyLayer()
                .whereLayer("pipeline")
                .mayOnlyAccessLayers("model", "calendar", "calibration")
                .whereLayer("score")
                .mayOnlyAccessLayers("model", "calendar", "pipeline")
                .whereLayer("simulation")
                .mayOnlyAccessLayers("model", "calendar", "calibration", "pipeline")
                .whereLayer("tickfile")
                .mayOnlyAccessLayers("text", "model", "calendar", "pipeline")
                .whereLayer("config")
                .mayOnlyAccessLayers("text", "model", "calendar", "pipeline")
                .whereLayer("streams")
                .mayOnlyAccessLayers("text", "model", "calendar", "calibration", "pipeline", "config")
                .whereLayer("web")
                .mayOnlyAccessLayers("text", "model", "calendar", "calibration", "pipeline", "score", "simulation")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(KAPPA);
    }

    @Test
    void theEngineAloneWiresTheStages() {
        String stages = "io.kappa.pipeline.(clean|variance|calibrate|price|hedge|book)";
        LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name :
                List.of("fields state clean variance calibrate forecast price hedge book engine feed".split(" "))) {
            layers = layers.layer(name).definedBy("io.kappa.pipeline." + name);
        }
        layers.whereLayer("fields")
                .mayNotAccessAnyLayer()
                .whereLayer("state")
                .mayOnlyAccessLayers("fields")
                .whereLayer("clean")
                .mayOnlyAccessLayers("fields", "state")
                .whereLayer("variance")
                .mayOnlyAccessLayers("fields", "state", "clean")
                .whereLayer("calibrate")
                .mayOnlyAccessLayers("fields", "state", "clean", "variance")
                .whereLayer("forecast")
                .mayOnlyAccessLayers("fields", "state")
                .whereLayer("price")
                .mayOnlyAccessLayers("fields", "state", "forecast")
                .whereLayer("hedge")
                .mayOnlyAccessLayers("fields", "state", "price")
                .whereLayer("book")
                .mayOnlyAccessLayers("fields", "state", "price", "hedge")
                .whereLayer("feed")
                .mayOnlyAccessLayers("engine")
                .check(KAPPA);
        noClasses()
                .that()
                .resideOutsideOfPackages("io.kappa.pipeline.*", "io.kappa.streams..")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "belong to a stage", type -> type.getPackageName().matches(stages)))
                .check(KAPPA);
    }

    @Test
    void thePipelinePackageHoldsTheDocumentedApiAlone() throws IOException {
        String documented = Files.readString(Path.of("docs/library.md"));

        assertThat(topLevel().filter(type -> type.getPackageName().matches("io.kappa(.pipeline|.calibration)?")))
                .allSatisfy(type -> assertThat(documented).contains("`" + type.getSimpleName() + "`"));
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(topLevel().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
    }

    private static Stream<JavaClass> topLevel() {
        return KAPPA.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
    }

    @Test
    void onlyStreamsSeesKafkaAndAvro() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.kappa.streams..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.kafka..", "kafka..", "org.apache.avro..")
                .check(KAPPA);
    }

    @Test
    void onlyTheEmbeddedBrokerUsesKafkasInternals() {
        noClasses()
                .that()
                .doNotHaveSimpleName("EmbeddedBroker")
                .should()
                .dependOnClassesThat(resideInAnyPackage(
                                "kafka..",
                                "org.apache.kafka..internals..",
                                "org.apache.kafka.common.utils..",
                                "org.apache.kafka.metadata..",
                                "org.apache.kafka.server..")
                        // KIP-1247 made this one public.
                        .and(not(equivalentTo(Bytes.class))))
                .check(KAPPA);
    }

    /** Every other dependency is optional, so a project that uses the library does not have it. */
    @Test
    void theLibraryNeedsOnlyItsMathematics() {
        String[] library = {"io.kappa.model..", "io.kappa.calendar..", "io.kappa.calibration..", "io.kappa.pipeline.."};
        classes()
                .that()
                .resideInAnyPackage(library)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.kappa..",
                        "java..",
                        "org.apache.commons.math3..",
                        "org.apache.commons.numbers..",
                        "org.jspecify..")
                .check(KAPPA);
        noClasses()
                .that()
                .resideInAnyPackage(library)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Json.class)
                .check(KAPPA);
    }
}
