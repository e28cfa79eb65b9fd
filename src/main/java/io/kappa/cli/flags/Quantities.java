package io.kappa.cli.flags;

import io.kappa.config.MalformedTextException;
import io.kappa.config.Values;
import java.time.Duration;
import java.util.function.Function;
import java.util.regex.Matcher;
import picocli.CommandLine.TypeConversionException;

/** {@link Values} for picocli. A mistake throws a {@link TypeConversionException} that shows the right form. */
public final class Quantities {
    private Quantities() {}

    public static Duration duration(String text) {
        return convert(text, Values::duration);
    }

    public static double fraction(String text) {
        return convert(text, Values::fraction);
    }

    /** Splits the text into a number (group 1) and its unit in lower case (group 2). */
    public static Matcher split(String text, String expected) {
        return convert(text, value -> Values.split(value, expected));
    }

    public static TypeConversionException mistake(String text, String expected) {
        return new TypeConversionException("'" + text + "' is not " + expected);
    }

    private static <T> T convert(String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (MalformedTextException e) {
            throw mistake(text, e.expected());
        }
    }
}
