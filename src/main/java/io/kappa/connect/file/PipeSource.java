package io.kappa.connect.file;

import io.kappa.KappaException;
import io.kappa.connect.Intake;
import io.kappa.connect.LiveSource;
import io.kappa.tickfile.live.StreamSettings;
import io.kappa.tickfile.live.TickStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.commons.io.function.IOSupplier;

/** Rows from standard input or a named pipe. The feed ends when the writer closes it. */
public final class PipeSource implements LiveSource {
    static final int PIECE_BYTES = 1 << 16;

    private final IOSupplier<InputStream> opener;
    private final StreamSettings settings;
    private final List<String> symbols;
    private volatile boolean isClosed;

    /** Opening a named pipe waits for its writer, so that is left to the reading thread. */
    public PipeSource(IOSupplier<InputStream> opener, StreamSettings settings, List<String> symbols) {
        this.opener = opener;
        this.settings = settings;
        this.symbols = symbols;
    }

    @Override
    public void read(Intake intake) {
        RowsToIntake rows = new RowsToIntake(intake, symbols);
        TickStream stream = new TickStream(settings, rows);
        byte[] piece = new byte[PIECE_BYTES];
        try (InputStream pipe = opener.get()) {
            intake.setConnected(true);
            for (int count = pipe.read(piece); count >= 0 && !isClosed; count = pipe.read(piece)) {
                stream.add(piece, 0, count);
                rows.flush();
            }
        } catch (IOException e) {
            // What a pipe has lost cannot be read again.
            throw new KappaException(
                    name() + " cannot be read (" + e.getMessage() + "). Check that you may read it.", e);
        }
        if (!isClosed) {
            stream.finish();
            rows.flush();
        }
    }

    @Override
    public String name() {
        return settings.name();
    }

    @Override
    public boolean canWait() {
        return true;
    }

    @Override
    public void close() {
        isClosed = true;
    }
}
