package io.kappa.connect.socket;

import io.kappa.connect.Intake;
import io.kappa.connect.LiveSource;
import io.kappa.connect.Secrets;
import io.kappa.connect.json.FrameReader;
import java.io.IOException;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A live source of one or more WebSockets. They stand and fall together, so that one back-off serves them all. */
public final class SocketSource implements LiveSource {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final long CHECK_INTERVAL_MILLIS = 20;

    private final String name;
    private final List<Link> links;
    private final List<String> settings;
    private final Duration patience;
    private final CountDownLatch closed = new CountDownLatch(1);
    private @Nullable HttpClient client;

    /** What lasts from one connection of an endpoint to the next. */
    record Link(String name, Endpoint endpoint, FrameReader reader, Secrets secrets, AtomicBoolean hasBeenReady) {}

    /** {@code remedy} is a sentence that says what to do about messages that do not fit their mapping. */
    public SocketSource(String name, List<Endpoint> endpoints, List<String> settings, Secrets secrets, String remedy) {
        this(
                name,
                endpoints.stream()
                        .map(endpoint -> new Link(
                                name,
                                endpoint,
                                new FrameReader(name, endpoint.mappings(), endpoint.symbols(), secrets, remedy),
                                secrets,
                                new AtomicBoolean()))
                        .toList(),
                settings,
                PATIENCE);
    }

    private SocketSource(String name, List<Link> links, List<String> settings, Duration patience) {
        this.name = name;
        this.links = links;
        this.settings = settings;
        this.patience = patience;
    }

    /** The same source, which waits so long for a handshake or for the answer to a ping. */
    SocketSource withPatience(Duration other) {
        return new SocketSource(name, links, settings, other);
    }

    @Override
    public void read(Intake intake) throws IOException, InterruptedException {
        if (client == null) {
            client = HttpClient.newHttpClient();
        }
        List<SocketConnection> connections = links.stream()
                .map(link -> new SocketConnection(link, intake, patience))
                .toList();
        try {
            for (SocketConnection connection : connections) {
                connection.open(client);
            }
            boolean wasReady = false;
            while (!closed.await(CHECK_INTERVAL_MILLIS, TimeUnit.MILLISECONDS)) {
                boolean isReady = true;
                for (SocketConnection connection : connections) {
                    isReady &= connection.check();
                }
                if (isReady && !wasReady) {
                    intake.setConnected(true);
                }
                wasReady = isReady;
            }
        } finally {
            connections.forEach(SocketConnection::close);
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public boolean canWait() {
        return false;
    }

    @Override
    public List<String> settings() {
        return settings;
    }

    @Override
    public void close() {
        closed.countDown();
    }
}
