package io.kappa.config;

import io.kappa.KappaException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A name and a value as the user gave them, not yet checked.
 *
 * @param place where the user finds it, such as {@code kappa.conf:12}, {@code KAPPA_WINDOW} or {@code --window}
 * @param folder where a relative path in the value starts
 */
record Assignment(Source source, String place, Path folder, String name, String value) {
    static final String KAFKA = "kafka.";
    static final String SYMBOL = "symbol.";

    /** A symbol may hold any character, such as the separators in EURUSD=X and NSE:INFY, so its end is found first. */
    private static final Pattern FOR_A_SYMBOL = Pattern.compile("(?is)(symbol\\..{1,300}?\\.(?:"
            + Key.all().stream().map(key -> key.name().replace("-", "[-_]")).collect(Collectors.joining("|"))
            + "))(?:\\h*[=:]|\\h)\\h*(.*)");

    private static final Pattern ORDINARY = Pattern.compile("(?s)([^=:\\h]++)(?:\\h*[=:]|\\h)\\h*(.*)");

    /** From the weakest to the strongest. */
    enum Source {
        DEFAULT,
        FILE,
        ENVIRONMENT,
        FLAG
    }

    /** Splits {@code NAME=VALUE}. As in Java's properties files, a colon or a space may stand for the sign. */
    static Optional<Assignment> split(Source source, String place, Path folder, String text) {
        Matcher parts = FOR_A_SYMBOL.matcher(text);
        if (!parts.matches()) {
            parts = ORDINARY.matcher(text);
        }
        return parts.matches()
                ? Optional.of(new Assignment(source, place, folder, parts.group(1), parts.group(2)))
                : Optional.empty();
    }

    /** The form in which kappa's own keys are compared. */
    static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Assignment with(String otherName, String otherValue) {
        return new Assignment(source, place, folder, otherName, otherValue);
    }

    boolean startsWith(String prefix) {
        return plain(name).startsWith(prefix);
    }

    KappaException mistake(String causeAndRemedy) {
        String message = place + ": " + causeAndRemedy;
        return source == Source.FLAG ? new WrongUsageException(message) : new KappaException(message);
    }

    <T> T parse(Key<T> key) {
        try {
            return key.parse(value.strip(), folder);
        } catch (MalformedTextException e) {
            // A line that was continued by mistake may have swallowed a password, so only plain values are quoted.
            boolean quotable = !key.mayHoldASecret() && value.matches("[\\p{L}\\d _.,%+~/\\\\-]{0,200}");
            throw mistake(key + " must be " + e.expected() + (quotable ? ", but is \"" + value + "\"." : "."));
        }
    }

    @Override
    public String toString() {
        return place;
    }
}
