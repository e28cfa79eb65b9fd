package io.kappa;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.kappa.cli.Kappa;
import io.kappa.config.Key;
import io.kappa.pipeline.Output;
import io.kappa.testing.JsonLines;
import io.kappa.testing.KappaProcess;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** What programs can rely on, as one line for each thing. A release's lines must all still be there in later ones. */
public final class PublicSurface {
    /** As {@code docs/library.md} lists them, besides all of {@code io.kappa.model}. */
    private static final Pattern DOCUMENTED = Pattern.compile("`([A-Z]\\w+)`");

    private static final Pattern API_ROUTE = Pattern.compile("`(/api/\\w+)");
    private static final Pattern METER = Pattern.compile("(?m)^(kappa_\\w+)(\\{\\w+=)?");

    private PublicSurface() {}

    public static SortedSet<String> lines(Path scratch) throws Exception {
        SortedSet<String> lines = new TreeSet<>(javaApi());
        lines.addAll(flags());
        lines.addAll(settings());
        lines.addAll(served(scratch));
        return lines;
    }

    private static List<String> javaApi() throws IOException {
        String page = Files.readString(Path.of("docs/library.md"));
        Set<String> names = DOCUMENTED
                .matcher(page.substring(0, page.indexOf("```java")))
                .results()
                .map(name -> name.group(1))
                .collect(Collectors.toSet());
        List<Class<?>> types = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages("io.kappa").stream()
                        .filter(type ->
                                type.getPackageName().matches("io.kappa(.model|.calendar|.calibration|.pipeline)?"))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(type -> Modifier.isPublic(type.getModifiers()))
                        .filter(type -> type.getPackageName().endsWith("model")
                                || names.contains(type.getNestHost().getSimpleName()))
                        .toList();
        return types.stream()
                .flatMap(type -> signatures(type, types))
                .map("api "::concat)
                .toList();
    }

    private static Stream<String> signatures(Class<?> type, List<Class<?>> api) {
        Stream<String> supertypes = Stream.concat(
                        Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .filter(parent -> api.contains(parent) || parent.getName().startsWith("java."))
                .map(parent -> type.getName() + " is a " + parent.getName());
        // A caller may switch over the kinds of output, so there can be no more of them.
        Stream<String> kinds = Stream.of(type)
                .filter(Output.class::equals)
                .map(output -> output.getName() + " permits " + Arrays.toString(output.getPermittedSubclasses()));
        return Stream.of(
                        Stream.of(type.toGenericString().replace("sealed ", "")),
                        supertypes,
                        kinds,
                        Stream.of(type.getFields()).map(field -> field.toGenericString()),
                        Stream.of(type.getConstructors()).map(constructor -> constructor.toGenericString()),
                        Stream.of(type.getDeclaredMethods())
                                .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                                .filter(method -> !method.getName().matches("equals|hashCode|toString"))
                                .map(method -> method.toGenericString()))
                .flatMap(lines -> lines);
    }

    private static List<String> flags() {
        List<String> lines = new ArrayList<>();
        for (Class<?> command : Kappa.class.getAnnotation(Command.class).subcommands()) {
            CommandSpec spec = new CommandLine(command).getCommandSpec();
            lines.add("command " + spec.name());
            spec.options()
                    .forEach(option -> Stream.of(option.names())
                            .forEach(name ->
                                    lines.add("flag " + spec.name() + " " + name + " takes " + option.arity())));
        }
        return lines;
    }

    private static List<String> settings() throws IOException {
        return Pattern.compile("`([a-z-]+)`")
                .matcher(Files.readString(Path.of("docs/configuration.md")))
                .results()
                .map(name -> name.group(1))
                .filter(Key::exists)
                .map("setting "::concat)
                .toList();
    }

    /** The routes with their answers' fields, and the meters, of a real replay. */
    private static List<String> served(Path scratch) throws Exception {
        Path ticks = Files.writeString(
                scratch.resolve("ticks.csv"),
                Scenario.csv(Scenario.ticks("A", Duration.ofMinutes(1), 3)) + "2026-03-04T15:00:30Z,A,1\n");
        Path contracts = Files.writeString(
                scratch.resolve("contracts.csv"),
                "id,underlying,type,strike,expiry,position\nC,A,call,100,2026-03-20,-1\n");
        List<String> routes = new ArrayList<>(List.of("/", "/health", "/ready", "/metrics"));
        API_ROUTE
                .matcher(Files.readString(Path.of("docs/dashboard.md")))
                .results()
                .forEach(route -> routes.add(route.group(1)));
        List<String> lines = new ArrayList<>();
        try (KappaProcess kappa = KappaProcess.start(scratch, "replay", ticks, "--contracts", contracts, "--serve")) {
            String site = kappa.awaitErr("Dashboard: (\\S+)/").group(1);
            kappa.awaitErr("The replay has ended");
            for (String route : routes) {
                HttpResponse<String> answer = HttpClient.newHttpClient()
                        .send(
                                HttpRequest.newBuilder(URI.create(site + route + "?symbol=A"))
                                        .build(),
                                HttpResponse.BodyHandlers.ofString());
                lines.add("route " + route + " answers " + answer.statusCode());
                if (route.startsWith("/api")) {
                    addFields(
                            "route " + route + " has ",
                            JsonLines.parse(answer.body()).get(0),
                            lines);
                }
                METER.matcher(answer.body()).results().forEach(meter -> lines.add("meter " + meter.group()));
            }
        }
        return lines;
    }

    private static void addFields(String path, JsonNode value, List<String> lines) {
        if (value.isArray()) {
            value.forEach(item -> addFields(path, item, lines));
        }
        value.properties().forEach(field -> {
            lines.add(path + field.getKey());
            addFields(path + field.getKey() + ".", field.getValue(), lines);
        });
    }
}
