package io.kappa.tickfile.time;

import java.util.Optional;

/** One way to write a time, or a part of one. Thread-safe. */
public interface TimeFormat {
    /** Adds what the text says to the stamp. Returns false if the text is not in this format. */
    boolean parse(char[] text, int start, int end, Stamp stamp);

    default Optional<Stamp> parse(String text) {
        Stamp stamp = new Stamp();
        return parse(text.toCharArray(), 0, text.length(), stamp) ? Optional.of(stamp) : Optional.empty();
    }

    /**
     * The format that a user names: a {@link NumericTime}'s keyword, or a pattern such as {@code dd/MM/yy HH:mm}.
     *
     * @throws IllegalArgumentException if it is neither
     */
    static TimeFormat named(String name) {
        for (NumericTime format : NumericTime.values()) {
            if (format.keyword().equalsIgnoreCase(name)) {
                return format;
            }
        }
        return new PatternTime(name);
    }
}
