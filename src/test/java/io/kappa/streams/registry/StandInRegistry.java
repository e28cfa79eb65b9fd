package io.kappa.streams.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.kappa.text.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.avro.Schema;

/** The part of Confluent's REST API that kappa uses, on loopback, under Apicurio's base path, with faults to order. */
public final class StandInRegistry implements AutoCloseable {
    private static final String BASE_PATH = "/apis/ccompat/v7";
    private static final int HEALTHY = 0;
    private static final int HANG_UP = -1;
    private static final int STALL = -2;

    private final HttpServer server;
    private final List<Map<String, Object>> schemas = new ArrayList<>();
    private final Map<String, List<Integer>> idsBySubject = new HashMap<>();
    private final List<String> calls = new ArrayList<>();
    private String authorization;
    private int fault = HEALTHY;
    private int unknownIdCode = 40403;
    private final Set<String> deletedSubjects = new HashSet<>();

    private record Reply(int status, Object body) {
        static Reply error(int status, int code, String message) {
            return new Reply(status, Map.of("error_code", code, "message", message));
        }
    }

    public StandInRegistry() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext(BASE_PATH, this::handle);
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + BASE_PATH;
    }

    public synchronized void requireLogin(String userAndPassword) {
        authorization = "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }

    /** Answers every call with this HTTP status, until {@link #recover}. */
    public synchronized void failWith(int status) {
        fault = status;
    }

    /** Drops every connection without an answer, until {@link #recover}. */
    public synchronized void hangUp() {
        fault = HANG_UP;
    }

    /** Starts every answer and never ends it, until {@link #recover}. */
    public synchronized void stall() {
        fault = STALL;
    }

    /** Answers an unknown id with this error code. */
    public synchronized void answerUnknownIdsWith(int code) {
        unknownIdCode = code;
    }

    /** A soft deletion: the subject's versions are then found only with {@code deleted=true}. */
    public synchronized void delete(String subject) {
        deletedSubjects.add(subject);
    }

    public synchronized void recover() {
        fault = HEALTHY;
    }

    /** Every call so far, as in "GET /schemas/ids/1". */
    public synchronized List<String> calls() {
        return List.copyOf(calls);
    }

    /** Registers an Avro schema, and returns its id. */
    public int register(String subject, String schema) {
        return register(subject, Map.of("schema", schema));
    }

    /** Registers whatever a look-up should answer, such as a schema with a {@code schemaType} or references. */
    public synchronized int register(String subject, Map<String, Object> entry) {
        if (!schemas.contains(entry)) {
            schemas.add(entry);
        }
        int id = schemas.indexOf(entry) + 1;
        List<Integer> versions = idsBySubject.computeIfAbsent(subject, unused -> new ArrayList<>());
        if (!versions.contains(id)) {
            versions.add(id);
        }
        return id;
    }

    public synchronized String schema(int id) {
        return (String) schemas.get(id - 1).get("schema");
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private synchronized void handle(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath().substring(BASE_PATH.length());
        calls.add(exchange.getRequestMethod() + " " + path);
        if (fault == STALL) {
            exchange.sendResponseHeaders(200, 1_000);
            exchange.getResponseBody().flush();
            return;
        }
        try (exchange) {
            if (fault != HANG_UP) {
                Reply reply = reply(exchange, path);
                byte[] body = Json.write(reply.body()).getBytes(UTF_8);
                exchange.sendResponseHeaders(reply.status(), body.length);
                exchange.getResponseBody().write(body);
            }
        }
    }

    private Reply reply(HttpExchange exchange, String path) throws IOException {
        if (fault != HEALTHY) {
            return Reply.error(fault, fault * 100 + 1, "Told to fail");
        }
        if (authorization != null
                && !authorization.equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            return Reply.error(401, 401, "Unauthorized");
        }
        String[] words = path.split("/", -1);
        String query = String.valueOf(exchange.getRequestURI().getQuery());
        String call = exchange.getRequestMethod() + " " + path;
        if (call.matches("GET /schemas/ids/\\d+")) {
            return byId(Integer.parseInt(words[3]));
        }
        if (call.matches("GET /subjects/[^/]+/versions")) {
            int versions = idsBySubject.getOrDefault(words[2], List.of()).size();
            return new Reply(200, IntStream.rangeClosed(1, versions).boxed().toList());
        }
        if (call.matches("GET /subjects/[^/]+/versions/\\d+")) {
            if (deletedSubjects.contains(words[2]) && !query.equals("deleted=true")) {
                return Reply.error(404, 40401, "Subject not found");
            }
            List<Integer> versions = idsBySubject.getOrDefault(words[2], List.of());
            int version = Integer.parseInt(words[4]);
            if (version < 1 || version > versions.size()) {
                return Reply.error(404, 40402, "No version");
            }
            Map<String, Object> entry = new HashMap<>(schemas.get(versions.get(version - 1) - 1));
            entry.put("id", versions.get(version - 1));
            return new Reply(200, entry);
        }
        if (!call.matches("POST /subjects/[^/]+(/versions)?")) {
            return Reply.error(404, 404, "HTTP 404 Not Found");
        }
        if (!"application/vnd.schemaregistry.v1+json"
                .equals(exchange.getRequestHeaders().getFirst("Content-Type"))) {
            return Reply.error(415, 415, "Unsupported Media Type");
        }
        String schema = new ObjectMapper()
                .readTree(exchange.getRequestBody())
                .get("schema")
                .textValue();
        return words.length == 4
                ? new Reply(200, Map.of("id", register(words[2], schema)))
                : lookUp(words[2], schema, query.equals("normalize=true"));
    }

    private Reply byId(int id) {
        return id >= 1 && id <= schemas.size()
                ? new Reply(200, schemas.get(id - 1))
                : Reply.error(404, unknownIdCode, "Schema not found");
    }

    /** Compares the raw text unless told to normalise, as Apicurio did before 3.2. */
    private Reply lookUp(String subject, String schema, boolean normalizes) {
        if (!idsBySubject.containsKey(subject)) {
            return Reply.error(404, 40401, "Subject not found");
        }
        UnaryOperator<String> compared =
                text -> normalizes ? new Schema.Parser().parse(text).toString() : text;
        int id = idsBySubject.get(subject).stream()
                .filter(known -> compared.apply(schema(known)).equals(compared.apply(schema)))
                .findFirst()
                .orElse(0);
        int version = idsBySubject.get(subject).indexOf(id) + 1;
        return version == 0
                ? Reply.error(404, 40403, "Schema not found")
                : new Reply(200, Map.of("subject", subject, "version", version, "id", id, "schema", schema));
    }
}
