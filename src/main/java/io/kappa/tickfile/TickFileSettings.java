package io.kappa.tickfile;

import io.kappa.tickfile.layout.Hints;
import java.nio.charset.Charset;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files to read.
 *
 * @param zone the zone of times that state none; null means that of the symbol's calendar
 * @param symbol the symbol of files without a column for it; null means the one in the file's name
 * @param charset null leaves it to detection
 * @param strict whether the first bad row is an error
 * @param barTime null is the end, with a note if the bars look otherwise
 */
public record TickFileSettings(
        @Nullable ZoneId zone,
        @Nullable String symbol,
        @Nullable Charset charset,
        boolean strict,
        Hints hints,
        @Nullable BarTime barTime) {
    public static final TickFileSettings DEFAULTS = new TickFileSettings(null, null, null, false, Hints.NONE, null);
}
