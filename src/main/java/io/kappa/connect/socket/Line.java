package io.kappa.connect.socket;

import io.kappa.pipeline.Contract;
import io.kappa.text.Json;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** One connection, as a {@link Dialogue} uses it. Keys are hidden in every text that it is given to show. */
public interface Line {
    void send(String message);

    /** Sends maps, lists and plain values as JSON. */
    default void sendJson(Map<String, ?> message) {
        send(Json.write(message));
    }

    /** Runs the action after a delay, if the connection still stands then. */
    void after(Duration delay, Runnable action);

    /** Says that it has logged in and subscribed. */
    void ready();

    /** Whether this endpoint has been {@link #ready}, on any connection. */
    boolean hasBeenReady();

    /** Whether this endpoint has brought a price, on any connection. */
    boolean hasWorked();

    void list(List<Contract> contracts);

    void note(String message);

    /** Ends the connection, to be tried again. */
    void drop(String cause);

    /** Ends the feed. The message reads "SOURCE refused WHAT: CAUSE. REMEDY". */
    void refuse(String what, String cause, String remedy);
}
