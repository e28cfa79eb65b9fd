package io.kappa.streams.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.KappaException;
import io.kappa.config.RegistryAddress;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.text.Json;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;

/**
 * A caching client of a schema registry. Thread-safe.
 *
 * <p>During an outage, a call that the cache cannot answer blocks. {@link #close} or an interrupt ends it with a
 * {@link RegistryClosedException}. A fault in the set-up throws a {@link KappaException} with the remedy.
 */
public final class SchemaRegistry implements AutoCloseable {
    private static final int MAX_REFERENCES = 100;

    private final RegistryConnection connection;
    private final boolean autoRegister;
    private final Map<Registration, Integer> ids = new ConcurrentHashMap<>();
    private final SchemaCache schemas;

    private record Registration(String subject, Schema schema) {}

    SchemaRegistry(RegistryConnection connection, boolean autoRegister, LongSupplier nanoClock) {
        this.connection = connection;
        this.autoRegister = autoRegister;
        this.schemas = new SchemaCache(this::fetch, nanoClock);
    }

    /**
     * A client that waits out any outage.
     *
     * @param notes told once when an outage starts, and once when it ends
     */
    public static SchemaRegistry patient(RegistryAddress address, boolean autoRegister, Consumer<String> notes) {
        return impatient(address, autoRegister, Duration.ofNanos(Long.MAX_VALUE), notes);
    }

    /** A client whose calls fail once an outage has lasted this long. */
    public static SchemaRegistry impatient(
            RegistryAddress address, boolean autoRegister, Duration patience, Consumer<String> notes) {
        return new SchemaRegistry(
                new RegistryConnection(address, patience.toNanos(), notes), autoRegister, System::nanoTime);
    }

    /** The schema's id under this subject. With auto-registration, a new schema is registered. */
    public int idFor(String subject, Schema schema) {
        Registration registration = new Registration(subject, schema);
        Integer id = ids.get(registration);
        if (id == null) {
            // Not computeIfAbsent, whose lock would block other threads through an outage, even if interrupted.
            id = askForId(subject, schema);
            ids.put(registration, id);
        }
        return id;
    }

    /**
     * The schema of this id. It is empty only if the registry says that there is none.
     *
     * @throws BadRecordException if the schema is not valid Avro
     */
    public Optional<Schema> schemaFor(int id) {
        return id < 0 ? Optional.empty() : schemas.get(id);
    }

    public boolean isInOutage() {
        return connection.isInOutage();
    }

    @Override
    public void close() {
        connection.close();
    }

    private int askForId(String subject, Schema schema) {
        String body = Json.write(Map.of("schema", schema.toString()));
        RegistryResponse response = connection.post(pathOf(subject) + (autoRegister ? "/versions" : ""), body);
        if (!autoRegister && response.isNotFound(RegistryResponse.NO_SUCH_SCHEMA)) {
            // Apicurio before 3.2 compares the raw text unless it is told not to.
            response = connection.post(pathOf(subject) + "?normalize=true", body);
        }
        if (response.isSuccess() && response.body().path("id").isInt()) {
            return response.body().path("id").intValue();
        }
        if (!autoRegister && response.isNotFound(RegistryResponse.NO_SUCH_SCHEMA)) {
            OptionalInt reworded = idOfRewordedVersion(subject, schema);
            if (reworded.isPresent()) {
                return reworded.getAsInt();
            }
        }
        String what = "kappa's " + schema.getName() + " under the subject " + subject;
        if (!autoRegister
                && (response.isNotFound(RegistryResponse.NO_SUCH_SUBJECT)
                        || response.isNotFound(RegistryResponse.NO_SUCH_SCHEMA))) {
            throw new KappaException(connection.nameInMessages() + " does not hold " + what
                    + ". Register it from kappa's schemas folder, or set registry-auto-register=true.");
        }
        if (response.status() == 409) {
            throw new KappaException(
                    connection.nameInMessages() + " finds " + what + " incompatible with an earlier version ("
                            + response.message()
                            + "). Choose another --prefix, or delete the subject or relax its compatibility.");
        }
        if (response.status() == 422) {
            throw new KappaException(connection.nameInMessages() + " refuses " + what + " (" + response.message()
                    + "). Check the subject's mode and rules.");
        }
        throw connection.refusal(response);
    }

    /** A release may reword a schema's docs. What was registered for an earlier one still serves, though its text differs. */
    private OptionalInt idOfRewordedVersion(String subject, Schema schema) {
        String versions = pathOf(subject) + "/versions";
        for (JsonNode version : connection.get(versions).body()) {
            JsonNode registered =
                    connection.get(versions + "/" + version.asInt()).body();
            if (registered.path("id").isInt()
                    && equalsIgnoringDocs(registered.path("schema").asText(), schema)) {
                return OptionalInt.of(registered.path("id").intValue());
            }
        }
        return OptionalInt.empty();
    }

    /** Avro's {@code equals} compares everything but the docs. */
    private static boolean equalsIgnoringDocs(String text, Schema schema) {
        try {
            return new Schema.Parser().parse(text).equals(schema);
        } catch (RuntimeException e) {
            return false; // It is no Avro, or refers to other subjects, so it is not kappa's.
        }
    }

    private Optional<Schema> fetch(int id) {
        RegistryResponse response = connection.get("/schemas/ids/" + id);
        // Apicurio answers NO_SUCH_SUBJECT for a deleted schema, and for any unknown id in its legacy mode.
        return response.isNotFound(RegistryResponse.NO_SUCH_SCHEMA)
                        || response.isNotFound(RegistryResponse.NO_SUCH_SUBJECT)
                ? Optional.empty()
                : Optional.of(parse(id, response, lenientParser(), new HashSet<>()));
    }

    /** Registries hold schemas whose names and defaults Avro would refuse, and their own readers take them. */
    private static Schema.Parser lenientParser() {
        return new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
    }

    /** A schema may take named types from other subjects, which the parser must meet first. */
    private Schema parse(int id, RegistryResponse response, Schema.Parser parser, Set<String> pathsSeen) {
        if (!response.isSuccess() || !response.body().path("schema").isTextual()) {
            throw connection.refusal(response);
        }
        String type = response.body().path("schemaType").asText("AVRO");
        if (!type.equalsIgnoreCase("AVRO")) {
            throw unusable(id, "is " + type + ", not Avro");
        }
        for (JsonNode reference : response.body().path("references")) {
            String path = pathOf(reference.path("subject").asText()) + "/versions/"
                    + reference.path("version").asInt();
            if (pathsSeen.add(path)) {
                parse(id, referenced(id, path, pathsSeen.size()), parser, pathsSeen);
            }
        }
        try {
            return parser.parse(response.body().path("schema").textValue());
        } catch (RuntimeException e) {
            // Avro meets a bad schema with many kinds of exception.
            throw unusable(id, "is not valid Avro (" + e.getMessage() + ")");
        }
    }

    private RegistryResponse referenced(int id, String path, int count) {
        if (count > MAX_REFERENCES) {
            throw unusable(id, "refers to over " + MAX_REFERENCES + " others");
        }
        RegistryResponse response = connection.get(path + "?deleted=true");
        if (response.isNotFound(RegistryResponse.NO_SUCH_SUBJECT)
                || response.isNotFound(RegistryResponse.NO_SUCH_VERSION)) {
            throw unusable(id, "refers to " + path + ", which the registry does not hold");
        }
        return response;
    }

    private static BadRecordException unusable(int id, String cause) {
        return BadRecordException.undecodable("The value's schema, id " + id + ", " + cause
                + ". Write it with the schema in kappa's schemas folder.");
    }

    private static String pathOf(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }
}
