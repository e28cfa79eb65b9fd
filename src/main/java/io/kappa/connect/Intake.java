package io.kappa.connect;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import java.util.List;

/** Takes what a {@link LiveSource} brings, and keeps its order. Any thread may call it. */
public interface Intake {
    void tick(String symbol, long timeMicros, double price);

    /** For an option's quote, a fill or an action. {@code symbol} is the underlying's. */
    void send(String symbol, Incoming input);

    /** Adds the contracts that the pipeline has never been sent, and leaves the others as they are. */
    void list(List<Contract> contracts);

    /** For a message that cannot be used. */
    void reject(Reject reject);

    /** Runs the action once Kafka has all that came before. A source notes there where it is to resume. */
    void afterDelivery(Runnable action);

    /** Logged in and subscribed. A source that reconnects by itself also says when that no longer holds. */
    void setConnected(boolean isConnected);

    /** A trade that the source has brought before was left out. */
    void countRepeat();

    /** The source's numbering shows that it has left out this many messages in a row. */
    void countGap(long missing);

    /** Tells the user. */
    void note(String message);
}
