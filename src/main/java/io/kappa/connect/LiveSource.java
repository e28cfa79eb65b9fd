package io.kappa.connect;

import java.io.IOException;
import java.util.List;

/** Something that brings live input: a socket, a file, a topic or a FIX session. It is read by one thread. */
public interface LiveSource extends AutoCloseable {
    /**
     * Connects, and hands over all that arrives. Returning means that the source has ended for good, or has been closed.
     *
     * @throws IOException if the connection failed or was lost. This is then called again, after a pause.
     * @throws io.kappa.KappaException if trying again cannot help, as after a refused login
     */
    void read(Intake intake) throws IOException, InterruptedException;

    /** What messages call it. It has no key or password in it. */
    String name();

    /** Whether it keeps what has not been read yet, as a file does. Reading then waits for Kafka, and nothing is dropped. */
    boolean canWait();

    /** The settings that its symbols need, such as {@code symbol.BTC.calendar=24x7}. */
    default List<String> settings() {
        return List.of();
    }

    /** Ends {@link #read} soon. Another thread calls it. */
    @Override
    void close();
}
