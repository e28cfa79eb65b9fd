package io.kappa.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import org.java_websocket.WebSocket;
import org.java_websocket.framing.Framedata;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.server.WebSocketServer;

/** A real WebSocket server on loopback, which stands in for a venue. */
public final class LoopbackSocket extends WebSocketServer implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    public final List<String> received = new CopyOnWriteArrayList<>();
    public final List<ClientHandshake> handshakes = new CopyOnWriteArrayList<>();
    public final List<String> pongs = new CopyOnWriteArrayList<>();
    public volatile boolean answersPings = true;

    private final CompletableFuture<Boolean> started = new CompletableFuture<>();
    private final BiConsumer<WebSocket, Integer> onConnect;
    private final BiConsumer<WebSocket, JsonNode> onRequest;

    /** {@code onConnect} is told the connection's number, from 1. */
    public LoopbackSocket(BiConsumer<WebSocket, Integer> onConnect, BiConsumer<WebSocket, JsonNode> onRequest) {
        super(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1);
        this.onConnect = onConnect;
        this.onRequest = onRequest;
        setConnectionLostTimeout(0);
        setTcpNoDelay(true);
        start();
        started.join();
    }

    public LoopbackSocket(BiConsumer<WebSocket, Integer> onConnect) {
        this(onConnect, (client, request) -> {});
    }

    /** Sends the frames on each connection. */
    public static LoopbackSocket playing(List<String> frames) {
        return new LoopbackSocket((client, number) -> frames.forEach(client::send));
    }

    /** JSON from text with single quotes. */
    public static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }

    public String url() {
        return "ws://127.0.0.1:" + getPort();
    }

    @Override
    public void onStart() {
        started.complete(true);
    }

    @Override
    public void onOpen(WebSocket client, ClientHandshake handshake) {
        handshakes.add(handshake);
        onConnect.accept(client, handshakes.size());
    }

    @Override
    public void onMessage(WebSocket client, String message) {
        received.add(message);
        try {
            onRequest.accept(client, JSON.readTree(message));
        } catch (IOException e) {
            // Plain text is only kept.
        }
    }

    @Override
    public void onWebsocketPing(WebSocket client, Framedata ping) {
        if (answersPings) {
            super.onWebsocketPing(client, ping);
        }
    }

    @Override
    public void onWebsocketPong(WebSocket client, Framedata pong) {
        pongs.add(StandardCharsets.UTF_8.decode(pong.getPayloadData()).toString());
    }

    @Override
    public void onClose(WebSocket client, int code, String reason, boolean isRemote) {}

    @Override
    public void onError(WebSocket client, Exception failure) {
        started.completeExceptionally(failure);
    }

    @Override
    public void close() {
        try {
            stop(1);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
