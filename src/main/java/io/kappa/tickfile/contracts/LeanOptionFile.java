package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.pipeline.fields.Checks;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One contract's file in a Lean archive, whose name holds the date, the resolution and the contract. */
record LeanOptionFile(LocalDate date, OptionSymbol option, ExerciseStyle style, long barMicros, boolean hasQuotes) {
    static final double PRICE_SCALE = 10_000;

    private static final Pattern NAME = Pattern.compile(
            "(?i)(?:^|[/\\\\])(\\d{8})_([^_/]+)_(tick|second|minute)_([a-z]+)_(american|european)_(call|put)_(\\d{1,15})_(\\d{8})\\.csv$");

    static Optional<LeanOptionFile> named(String path) {
        Matcher name = NAME.matcher(path);
        if (!name.find()) {
            return Optional.empty();
        }
        try {
            OptionSymbol option = new OptionSymbol(
                    name.group(2).toUpperCase(Locale.ROOT),
                    OptionSymbol.settlementDay(LocalDate.parse(name.group(8), DateTimeFormatter.BASIC_ISO_DATE)),
                    Checks.optionType(name.group(6)).orElseThrow(),
                    Long.parseLong(name.group(7)) / PRICE_SCALE);
            long barMicros = name.group(3).equalsIgnoreCase("minute")
                    ? Micros.PER_MINUTE
                    : name.group(3).equalsIgnoreCase("second") ? Micros.PER_SECOND : 0;
            return Optional.of(new LeanOptionFile(
                    LocalDate.parse(name.group(1), DateTimeFormatter.BASIC_ISO_DATE),
                    option,
                    Checks.oneOf("style", name.group(5), ExerciseStyle.values()),
                    barMicros,
                    name.group(4).equalsIgnoreCase("quote")));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    /** A bar has each side's open, high, low, close and size, and a tick its price and size. */
    int bidColumn() {
        return barMicros == 0 ? 1 : 4;
    }

    int askColumn() {
        return barMicros == 0 ? 3 : 9;
    }

    /** Lean leaves out a side that has not changed. One that the other side has reached must have gone. */
    static final class StandingQuote {
        double bid;
        double ask;

        void update(double newBid, double newAsk) {
            bid = newBid > 0 ? newBid : newAsk > 0 && newAsk <= bid ? 0 : bid;
            ask = newAsk > 0 ? newAsk : newBid >= ask ? 0 : ask;
        }
    }
}
