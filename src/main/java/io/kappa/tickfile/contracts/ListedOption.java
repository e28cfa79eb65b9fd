package io.kappa.tickfile.contracts;

import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.time.DayOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Optional;

/** An option that a live source names, under the same conventions as one in a file. */
public record ListedOption(String root, LocalDate expiryDate, OptionType type, double strike) {
    /** Reads an OSI symbol, with or without its padding. */
    public static Optional<ListedOption> parse(String symbol) {
        return OptionSymbol.parse(symbol)
                .map(option -> new ListedOption(option.root(), option.expiryDate(), option.type(), option.strike()));
    }

    /** Its OSI symbol without the padding. */
    public String id() {
        return symbol().text();
    }

    /** SPX for the root SPXW. */
    public String underlying() {
        return symbol().underlying();
    }

    public ExerciseStyle usualStyle() {
        return symbol().isOnShare() ? ExerciseStyle.AMERICAN : ExerciseStyle.EUROPEAN;
    }

    /** The close of its last session, or the open for an option that is settled then. */
    public Instant expiry(TradingCalendar calendar) {
        return new ContractTimes((DayOrder) null, TickFileSettings.DEFAULTS, unused -> calendar)
                .expiryOf(symbol(), underlying());
    }

    private OptionSymbol symbol() {
        return new OptionSymbol(root, expiryDate, type, strike);
    }
}
