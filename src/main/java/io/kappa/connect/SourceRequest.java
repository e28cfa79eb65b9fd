package io.kappa.connect;

import io.kappa.config.Settings;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the user has asked of a source, of whatever kind.
 *
 * @param symbols empty where none are given
 * @param prices null leaves that to the source
 */
public record SourceRequest(List<String> symbols, @Nullable Prices prices, Settings settings, Consumer<String> notes) {
    /** What becomes an underlying's ticks. Mixing the two would add the bounce between bid and ask to the variance. */
    public enum Prices {
        TRADES,
        /** Their mid. */
        QUOTES
    }

    /** A message that is larger is refused unread. */
    public static final int MAX_MESSAGE_BYTES = 16 << 20;
}
