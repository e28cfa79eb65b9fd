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
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses KAPPA = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.kappa");
    private static final String STAGES =
            "io.kappa.pipeline.(schedule|clean|variance|calibrate|forecast|contracts|quotes|surface|price|hedge|book|portfolio)";
    private static final String STAGE_CLASSES =
            ".*Stage|ActionSchedule|Contract(Registry|Admission|Restater)|SuspectedSplits|PriceThrottle|Ledger";

    @Test
    void packagesUseOnlyThoseBeforeThem() {
        LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name : List.of(
                "text model surface calendar calibration pipeline score simulation tickfile config connect streams web cli"
                        .split(" "))) {
            layers = layers.layer(name).definedBy("io.kappa." + name + "..");
        }
        layers.whereLayer("text")
                .mayNotAccessAnyLayer()
                .whereLayer("model")
                .mayNotAccessAnyLayer()
                .whereLayer("surface")
                .mayOnlyAccessLayers("model")
                .whereLayer("calendar")
                .mayOnlyAccessLayers("text")
                .whereLayer("calibration")
                .mayNotAccessAnyLayer()
                .whereLayer("pipeline")
                .mayOnlyAccessLayers("model", "surface", "calendar", "calibration")
                .whereLayer("score")
                .mayOnlyAccessLayers("model", "surface", "calendar", "pipeline")
                .whereLayer("simulation")
                .mayOnlyAccessLayers("model", "calendar", "calibration", "pipeline")
                .whereLayer("tickfile")
                .mayOnlyAccessLayers("text", "model", "calendar", "pipeline")
                .whereLayer("config")
                .mayOnlyAccessLayers("text", "model", "calendar", "pipeline")
                .whereLayer("connect")
                .mayOnlyAccessLayers("text", "model", "calendar", "pipeline", "tickfile", "config")
                .whereLayer("streams")
                .mayOnlyAccessLayers("text", "model", "calendar", "calibration", "pipeline", "config", "connect")
                .whereLayer("web")
                .mayOnlyAccessLayers("text", "model", "calendar", "calibration", "pipeline", "score", "simulation")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .check(KAPPA);
    }

    /** Each package of the pipeline, in the order in which data flows, with those that it may read from. */
    @Test
    void dataFlowsOneWay() {
        Map<String, String> upstream = Map.ofEntries(
                Map.entry("state", "fields"),
                Map.entry("schedule", "fields state"),
                Map.entry("clean", "fields state"),
                Map.entry("variance", "fields state clean"),
                Map.entry("calibrate", "fields state clean variance"),
                Map.entry("forecast", "fields state"),
                Map.entry("contracts", "fields state schedule"),
                Map.entry("quotes", "fields state schedule contracts"),
                Map.entry("surface", "fields state schedule forecast quotes"),
                Map.entry("price", "fields state schedule forecast quotes surface"),
                Map.entry("hedge", "fields state schedule contracts quotes price"),
                Map.entry("book", "fields state contracts price hedge"),
                Map.entry("portfolio", "fields state schedule contracts quotes price"),
                Map.entry("feed", "engine"));
        LayeredArchitecture layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String name : Stream.concat(upstream.keySet().stream(), Stream.of("fields", "engine"))
                .toList()) {
            layers = layers.layer(name).definedBy("io.kappa.pipeline." + name);
        }
        for (Map.Entry<String, String> layer : upstream.entrySet()) {
            layers = layers.whereLayer(layer.getKey())
                    .mayOnlyAccessLayers(layer.getValue().split(" ", -1));
        }
        layers.whereLayer("fields").mayNotAccessAnyLayer().check(KAPPA);
    }

    /** A stage may ask another what it holds. A method that returns nothing makes it work, and that is for the engine. */
    @Test
    void theEngineAloneMakesAStageWork() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.kappa.pipeline.engine")
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "a command goes to a stage in another package",
                        call -> call.getTarget().getRawReturnType().isEquivalentTo(void.class)
                                && call.getTargetOwner().getPackageName().matches(STAGES)
                                && call.getTargetOwner().getSimpleName().matches(STAGE_CLASSES)
                                && !call.getTargetOwner()
                                        .getPackageName()
                                        .equals(call.getOriginOwner().getPackageName())))
                .check(KAPPA);
    }

    /** The forecast's curve is handed out with the engine's observations, to be scored. */
    @Test
    void theEdgesSeeTheEngineAndNoneOfItsStages() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.kappa.pipeline.*")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "belong to a stage",
                        type -> type.getPackageName().matches(STAGES)
                                && !type.getSimpleName().matches("VarianceCurve|PricingBasis")))
                .check(KAPPA);
    }

    @Test
    void thePipelinePackageHoldsTheDocumentedApiAlone() throws IOException {
        String documented = Files.readString(Path.of("docs/library.md"));

        assertThat(topLevel().filter(type -> type.getPackageName().matches("io.kappa(.pipeline|.calibration)?")))
                .allSatisfy(type -> assertThat(documented).contains("`" + type.getSimpleName() + "`"));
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
        String[] library = {
            "io.kappa.model..",
            "io.kappa.surface..",
            "io.kappa.calendar..",
            "io.kappa.calibration..",
            "io.kappa.pipeline.."
        };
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
