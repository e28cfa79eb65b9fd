package io.kappa.streams.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.kappa.KappaException;
import io.kappa.config.RegistryAddress;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** HTTP calls to one registry, repeated until it answers. Thread-safe. */
final class RegistryConnection implements AutoCloseable {
    private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final long CALL_TIMEOUT_NANOS = Duration.ofSeconds(10).toNanos();
    private static final long FIRST_PAUSE_NANOS = Duration.ofMillis(50).toNanos();
    private static final long LONGEST_PAUSE_NANOS = Duration.ofSeconds(2).toNanos();

    private final RegistryAddress address;
    private final long patienceNanos;
    private final Consumer<String> notes;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final AtomicBoolean inOutage = new AtomicBoolean();
    private final CompletableFuture<Void> closed = new CompletableFuture<>();

    RegistryConnection(RegistryAddress address, long patienceNanos, Consumer<String> notes) {
        this.address = address;
        this.patienceNanos = patienceNanos;
        this.notes = notes;
    }

    RegistryResponse get(String path) {
        return call(request(path).GET().build());
    }

    RegistryResponse post(String path, String json) {
        return call(request(path)
                .header("Content-Type", CONTENT_TYPE)
                .POST(HttpRequest.BodyPublishers.ofString(json))
                .build());
    }

    boolean isInOutage() {
        return inOutage.get();
    }

    /** Names the registry at the start of a sentence. */
    String nameInMessages() {
        return "The schema registry at " + address.url();
    }

    /** The exception for a response that shows a fault in the set-up, whatever the request was. */
    KappaException refusal(RegistryResponse response) {
        return new KappaException(nameInMessages()
                + switch (response.status()) {
                    case 401 ->
                        (address.userInfo().isPresent() ? " refused the user name or password" : " asks for a login")
                                + " (HTTP 401). Set registry-user-info, or KAPPA_REGISTRY_USER_INFO, to USER:PASSWORD.";
                    case 403 ->
                        " denied access (HTTP 403). Let this user read schemas, and either write kappa's subjects or"
                                + " run with registry-auto-register=false.";
                    case 301, 302, 303, 307, 308 ->
                        " redirects elsewhere (HTTP " + response.status() + "). Give --registry the final URL.";
                    default ->
                        " did not answer as a registry does (HTTP " + response.status()
                                + "). Check the URL and its path; Apicurio's ends in /apis/ccompat/v7.";
                });
    }

    @Override
    public void close() {
        closed.complete(null);
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(address.url() + path))
                .header("Accept", CONTENT_TYPE + ", application/json");
        address.userInfo()
                .map(secret -> Base64.getEncoder().encodeToString(secret.text().getBytes(UTF_8)))
                .ifPresent(login -> request.header("Authorization", "Basic " + login));
        return request;
    }

    private RegistryResponse call(HttpRequest request) {
        long start = System.nanoTime();
        for (long pause = FIRST_PAUSE_NANOS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS)) {
            String trouble;
            try {
                RegistryResponse response = attempt(request);
                if (!response.isOutage()) {
                    if (inOutage.compareAndSet(true, false)) {
                        notes.accept(nameInMessages() + " answers again.");
                    }
                    return response;
                }
                trouble = "HTTP " + response.status();
            } catch (IOException e) {
                trouble = describe(e);
            }
            if (System.nanoTime() - start + pause >= patienceNanos) {
                throw new KappaException(
                        nameInMessages() + " is unavailable (" + trouble + "). Check the URL, and that it runs.");
            }
            if (inOutage.compareAndSet(false, true)) {
                notes.accept(
                        nameInMessages() + " is unavailable (" + trouble + "). Waiting for it; no record is lost.");
            }
            await(closed, pause);
        }
    }

    /** Times the whole exchange: a request's own timeout would end with the response's headers. */
    private RegistryResponse attempt(HttpRequest request) throws IOException {
        requireOpen();
        CompletableFuture<HttpResponse<byte[]>> call = http.sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
        try {
            await(CompletableFuture.anyOf(call, closed), Math.min(CALL_TIMEOUT_NANOS, patienceNanos));
            if (!call.isDone()) {
                throw new HttpTimeoutException("no answer in time");
            }
            return RegistryResponse.of(call.join().statusCode(), call.join().body());
        } catch (CompletionException e) {
            if (hasCause(e, CertificateException.class)) {
                throw new KappaException(
                        nameInMessages()
                                + " has a certificate that is untrusted, expired or for another host. To trust it,"
                                + " add -Djavax.net.ssl.trustStore=FILE to JAVA_OPTS.",
                        e);
            }
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e.getCause());
        } finally {
            call.cancel(true);
        }
    }

    /** Returns when the event has happened or the time is up. The caller looks at which it was. */
    private void await(CompletableFuture<?> event, long nanos) {
        try {
            event.get(nanos, NANOSECONDS);
            requireOpen();
        } catch (ExecutionException | TimeoutException e) {
            requireOpen();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RegistryClosedException();
        }
    }

    private void requireOpen() {
        if (closed.isDone()) {
            throw new RegistryClosedException();
        }
    }

    /** The JDK's client leaves the commonest failures without a message. */
    private static String describe(IOException failure) {
        if (hasCause(failure, UnresolvedAddressException.class)) {
            return "its host is unknown";
        }
        if (failure instanceof ConnectException) {
            return "no connection";
        }
        return failure.getMessage() == null ? "the connection broke" : failure.getMessage();
    }

    private static boolean hasCause(@Nullable Throwable failure, Class<? extends Throwable> kind) {
        return failure != null && (kind.isInstance(failure) || hasCause(failure.getCause(), kind));
    }
}
