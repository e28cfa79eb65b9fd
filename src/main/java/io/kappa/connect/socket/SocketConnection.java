package io.kappa.connect.socket;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.connect.Intake;
import io.kappa.connect.json.Frame;
import io.kappa.pipeline.Contract;
import io.kappa.text.Numbers;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One connection to an endpoint, from the handshake to its end. The client's threads bring the messages and the source's thread
 * brings the time, each under this object's lock. The client answers pings by itself.
 */
final class SocketConnection implements WebSocket.Listener, Line {
    /** The code that the client gives a connection which ended without a closing message. */
    private static final int CLOSED_ABNORMALLY = 1006;

    private final SocketSource.Link link;
    private final Intake intake;
    private final Duration patience;
    private final Fragments fragments = new Fragments();
    private final PriorityQueue<Timer> timers = new PriorityQueue<>(Comparator.comparingLong(Timer::dueNanos));
    private final Consumer<JsonNode> toDialogue = this::hear;
    private final CompletableFuture<WebSocket> opened = new CompletableFuture<>();

    /** The client takes one message at a time, so each waits for the one before. */
    private CompletableFuture<WebSocket> lastSend = opened;

    private final long startNanos = System.nanoTime();
    private long lastSignNanos = startNanos;
    private long lastMessageNanos = startNanos;
    private long lastPingNanos = startNanos;
    private long lastCheckNanos = startNanos;
    private boolean isReady;
    private @Nullable Exception end;

    private record Timer(long dueNanos, Runnable action) {}

    /** {@code patience} is how long the handshake, the login and a ping's answer may take. */
    SocketConnection(SocketSource.Link link, Intake intake, Duration patience) {
        this.link = link;
        this.intake = intake;
        this.patience = patience;
    }

    void open(HttpClient client) {
        Address address = link.endpoint().address();
        WebSocket.Builder builder = client.newWebSocketBuilder().connectTimeout(patience);
        address.authorization().ifPresent(value -> builder.header("Authorization", value));
        var unused = builder.buildAsync(address.uri(), this).exceptionally(this::failed);
    }

    private @Nullable WebSocket failed(Throwable failure) {
        end(Handshake.explain(failure, link.name(), link.secrets()));
        return null;
    }

    /** Does what is due, and says whether the connection is ready. It throws once that has ended. */
    synchronized boolean check() throws IOException {
        long nowNanos = System.nanoTime();
        while (end == null && !timers.isEmpty() && timers.element().dueNanos() <= nowNanos - startNanos) {
            timers.remove().action().run();
        }
        if (isReady) {
            link.reader().watch().advance(Duration.ofNanos(nowNanos - lastCheckNanos), intake);
        }
        lastCheckNanos = nowNanos;
        watchForSilence(nowNanos);
        if (end instanceof IOException lost) {
            throw lost;
        }
        if (end instanceof RuntimeException fatal) {
            throw fatal;
        }
        return isReady;
    }

    private void watchForSilence(long nowNanos) {
        Duration silence = link.endpoint().silence();
        if (nowNanos - lastSignNanos > patience.toNanos()) {
            drop("it has answered nothing for " + seconds(patience));
        } else if (silence != null && opened.isDone() && nowNanos - lastMessageNanos > silence.toNanos()) {
            drop("it has sent no message for " + seconds(silence));
        } else if (!isReady && timers.isEmpty() && nowNanos - startNanos > 2 * patience.toNanos()) {
            drop("it has not confirmed the subscription within " + seconds(patience.multipliedBy(2)));
        } else if (opened.isDone()
                && Math.min(nowNanos - lastSignNanos, nowNanos - lastPingNanos) > patience.toNanos() / 3) {
            lastPingNanos = nowNanos;
            // A ping that cannot be sent gets no answer either.
            var unused = opened.join().sendPing(ByteBuffer.allocate(0));
        }
    }

    private static String seconds(Duration time) {
        return Numbers.asFlag(time.toMillis() / 1000.0) + " s";
    }

    /** Says goodbye, so that a venue which allows one connection takes the next at once. */
    synchronized void close() {
        drop("it was closed");
        var unused = opened.thenAccept(socket -> {
            var unusedClosing = socket.sendClose(WebSocket.NORMAL_CLOSURE, "")
                    .orTimeout(1, TimeUnit.SECONDS)
                    .whenComplete((sent, failure) -> socket.abort());
        });
    }

    /** The first cause is the one that counts. */
    private synchronized void end(Exception cause) {
        if (end == null) {
            end = cause;
        }
    }

    /** The client would take an exception for a lost connection, and a bug would then be retried for ever. */
    private synchronized void onSignOfLife(Runnable work) {
        if (end == null) {
            try {
                work.run();
            } catch (RuntimeException e) {
                end(e);
            }
            lastSignNanos = System.nanoTime();
        }
    }

    @Override
    public void onOpen(WebSocket socket) {
        onSignOfLife(() -> {
            lastMessageNanos = System.nanoTime();
            link.endpoint().dialogue().opened(this);
        });

        opened.complete(socket);
        // The client reads no further while a call is under way, so nothing piles up.
        socket.request(Long.MAX_VALUE);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket socket, CharSequence part, boolean isLast) {
        onSignOfLife(() -> {
            if (isLast && fragments.isEmpty()) {
                read(Frame.of(part.toString(), nowMicros()));
            } else {
                fragments.add(part);
                readIf(isLast);
            }
        });
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer part, boolean isLast) {
        onSignOfLife(() -> {
            fragments.add(part);
            readIf(isLast);
        });
        return null;
    }

    private void readIf(boolean isComplete) {
        if (isComplete) {
            read(fragments.finish(nowMicros()));
        }
    }

    private void read(@Nullable Frame frame) {
        if (frame == null) {
            link.reader().refuseOversized(null, intake);
        } else {
            link.reader().read(frame, intake, toDialogue);
        }
        lastMessageNanos = System.nanoTime();
    }

    private void hear(JsonNode message) {
        link.endpoint().dialogue().heard(message, this);
    }

    private static long nowMicros() {
        return Micros.of(Instant.now());
    }

    @Override
    public @Nullable CompletionStage<?> onPing(WebSocket socket, ByteBuffer payload) {
        return onPong(socket, payload);
    }

    @Override
    public @Nullable CompletionStage<?> onPong(WebSocket socket, ByteBuffer payload) {
        onSignOfLife(() -> {});
        return null;
    }

    @Override
    public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
        onSignOfLife(() -> {
            link.endpoint().dialogue().closed(code, reason, this);
            String cause = code == CLOSED_ABNORMALLY
                    ? "the connection was lost"
                    : ("it closed the connection with code " + code + " " + reason).strip();
            // A server that closes before its first price has often just said why.
            drop(cause
                    + link.reader()
                            .watch()
                            .lastPassedOver()
                            .filter(last -> !hasWorked())
                            .map(last -> ", after " + last)
                            .orElse(""));
        });
        return null;
    }

    @Override
    public void onError(WebSocket socket, Throwable failure) {
        failed(failure);
    }

    @Override
    public void send(String message) {
        // A send fails only with its connection, whose end the client reports with a better cause.
        lastSend = lastSend.thenCompose(socket -> socket.sendText(message, true));
    }

    @Override
    public void after(Duration delay, Runnable action) {
        timers.add(new Timer(System.nanoTime() - startNanos + delay.toNanos(), action));
    }

    @Override
    public void ready() {
        isReady = true;
        link.hasBeenReady().set(true);
    }

    @Override
    public boolean hasBeenReady() {
        return link.hasBeenReady().get();
    }

    @Override
    public boolean hasWorked() {
        return link.reader().watch().hasEverMatched();
    }

    @Override
    public void list(List<Contract> contracts) {
        intake.list(contracts);
    }

    @Override
    public void note(String message) {
        intake.note(link.name() + ": " + link.secrets().show(message));
    }

    @Override
    public void drop(String cause) {
        end(new IOException(link.secrets().show(cause)));
    }

    @Override
    public void refuse(String what, String cause, String remedy) {
        end(new KappaException(link.name() + " refused " + what + ": "
                + link.secrets().show(cause).replaceFirst("\\.$", "") + ". " + remedy));
    }
}
