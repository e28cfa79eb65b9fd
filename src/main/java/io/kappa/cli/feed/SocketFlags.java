package io.kappa.cli.feed;

import io.kappa.KappaException;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.connect.LiveSource;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.json.Fields;
import io.kappa.connect.json.FrameReader;
import io.kappa.connect.json.Mapping;
import io.kappa.connect.socket.Address;
import io.kappa.connect.socket.Endpoint;
import io.kappa.connect.socket.Script;
import io.kappa.connect.socket.SocketSource;
import io.kappa.connect.socket.Variables;
import io.kappa.connect.socket.venues.KnownVenue;
import io.kappa.streams.TopicSource;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of a feed of JSON messages, from a WebSocket, a venue or a Kafka topic, as a picocli mixin. */
@Command
public final class SocketFlags {
    private static final String TOPIC = "kafka:";
    private static final String REMEDY = "Check --fields, whose keys are case-sensitive.";
    private static final Range SILENCE = new Range(0.1, 86_400, "seconds");

    @Option(
            names = "--url",
            paramLabel = "ADDRESS",
            description = "Replaces a venue's address, or gives the brokers of a topic on another cluster.")
    private @Nullable String url;

    @Option(
            names = "--subscribe",
            paramLabel = "FILE",
            description =
                    "Messages to send to a WebSocket at each connect. $${NAME} is filled in from the environment.")
    private @Nullable Path subscription;

    @Option(
            names = "--fields",
            paramLabel = "LIST",
            description = "Where a JSON message has its values, such as " + Fields.EXAMPLE
                    + ". It also takes bid, ask, contract, id, sequence and each, and /T=trade selects a type."
                    + " Repeat it for each kind of message.")
    private List<String> fields = new ArrayList<>();

    @Option(
            names = "--silence",
            paramLabel = "SECONDS",
            description = "Connect again when a WebSocket has sent no message for this long, though it answers pings.")
    private @Nullable Double silenceSeconds;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** Whether this names a venue or a topic, or is a WebSocket's address. */
    public static boolean accepts(String source) {
        return Address.isOne(source)
                || source.startsWith(TOPIC)
                || KnownVenue.named(source).isPresent();
    }

    public LiveSource open(String source, SourceRequest request) {
        Variables variables = new Variables(System.getenv(), new Secrets());
        try {
            if (source.startsWith(TOPIC)) {
                return topic(source, request);
            }
            Optional<KnownVenue> venue = KnownVenue.named(source);
            return venue.isPresent() ? venue(venue.get(), request, variables) : socket(source, request, variables);
        } catch (IllegalArgumentException e) {
            throw new UnusableArgumentException(String.valueOf(e.getMessage()));
        }
    }

    private LiveSource venue(KnownVenue venue, SourceRequest request, Variables variables) {
        UnusedFlags.refuse(command, "with " + venue + ", whose messages kappa knows", "--subscribe", "--fields");
        Address address = address(Objects.requireNonNullElse(url, venue.address()), variables);
        return venue.source(request, address, variables, silence());
    }

    private LiveSource socket(String source, SourceRequest request, Variables variables) {
        UnusedFlags.refuse(command, "with a source that is an address itself", "--url");
        List<Mapping> mappings = mappings(request);
        if (mappings.stream().anyMatch(mapping -> mapping.fields().isSymbolInKey())) {
            throw new IllegalArgumentException(
                    "--fields has symbol=key, but only a topic's records have keys. Write symbol=/key for a field");
        }
        Address address = address(source, variables);
        Script script = subscription == null ? Script.NONE : Script.read(subscription, variables);
        Endpoint endpoint = new Endpoint(address, script, mappings, request.symbols(), silence());
        return new SocketSource(
                variables.secrets().hide(address.toString()),
                List.of(endpoint),
                List.of(),
                variables.secrets(),
                REMEDY);
    }

    private LiveSource topic(String source, SourceRequest request) {
        UnusedFlags.refuse(command, "with a topic", "--subscribe", "--silence");
        String topic = source.substring(TOPIC.length());
        if (!topic.matches("[\\w.-]{1,249}")) {
            throw new IllegalArgumentException(
                    "kafka: needs a topic's name, as in kafka:vendor.trades. Its brokers go in --url");
        }
        FrameReader reader = new FrameReader(source, mappings(request), request.symbols(), new Secrets(), REMEDY);
        boolean keepsPlace = !command.commandLine().getParseResult().hasMatchedOption("--serve");
        return new TopicSource(topic, url == null ? null : brokers(url), request.settings(), keepsPlace, reader);
    }

    private static String brokers(String text) {
        try {
            return Settings.of(Key.BOOTSTRAP + "=" + text)
                    .find(Key.BOOTSTRAP)
                    .filter(found -> !text.isBlank())
                    .orElseThrow();
        } catch (KappaException | NoSuchElementException e) {
            throw new IllegalArgumentException("--url must be a topic's brokers, such as kafka-1:9092,kafka-2:9092", e);
        }
    }

    private static Address address(String text, Variables variables) {
        // A variable may also hold the whole address, which must then stay as it is.
        boolean isWhole = text.matches("\\$\\{\\w+}");
        return Address.parse(
                variables.fillIn(text, "The address", value -> isWhole ? value : Secrets.inUrl(value)),
                variables.secrets());
    }

    private List<Mapping> mappings(SourceRequest request) {
        if (fields.isEmpty()) {
            throw new IllegalArgumentException(
                    "--fields must say where the messages have their values, as in " + Fields.EXAMPLE);
        }
        try {
            return Mapping.allOf(fields.stream().map(Fields::parse).toList(), request);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("--fields " + e.getMessage(), e);
        }
    }

    private @Nullable Duration silence() {
        if (silenceSeconds == null) {
            return null;
        }
        SILENCE.require("--silence", silenceSeconds);
        return Duration.ofMillis(Math.round(silenceSeconds * 1000));
    }
}
