package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.Checks;
import io.kappa.text.Numbers;
import io.kappa.tickfile.layout.OptionWords;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One row of a contracts file. An OSI symbol fills the cells that are empty, and must agree with the others. */
final class ContractRow {
    static final String[] STYLE_COLUMNS = {"style", "exercise", "exerciseStyle", "exerciseType"};

    private static final double DOUBTFUL_RATE = 0.2;
    private static final double DOUBTFUL_SIGMA = 4;

    private final NamedTable.Entry entry;
    private final ContractTimes times;
    private final KnownActions actions;
    private final @Nullable OptionSymbol option;
    private final String id;
    private final String underlying;

    /** What a digit in the root means for a row: how many of today's units the symbol's strike is for, and from when. */
    private record Adjustment(double units, @Nullable Instant effectiveFrom) {}

    /** Throws an {@link IllegalArgumentException} that names the column that is wrong, as {@link #change} does. */
    ContractRow(NamedTable.Entry entry, ContractTimes times, Underlyings underlyings, KnownActions actions) {
        this.actions = actions;
        entry.requireAligned();
        for (String column : List.of("rate", "yield", "position", "multiplier")) {
            // A failed lookup must not pass for an empty cell, whose default would be traded on.
            if (Cells.isError(entry.text(column))) {
                throw new IllegalArgumentException(column + " is the spreadsheet error " + entry.text(column));
            }
        }
        this.entry = entry;
        this.times = times;
        String symbol = firstOf(entry.text("osi"), entry.text("symbol"));
        id = firstOf(entry.text("id"), symbol);
        option = OptionSymbol.parse(symbol)
                .or(() -> OptionSymbol.parse(id))
                .or(() -> OptionSymbol.parseAnyForm(id).filter(loose -> !entry.has("strike") && !isWithdrawn()))
                .orElse(null);
        underlying = option == null
                ? underlyings.spelling(entry.text("underlying"))
                : actions.underlyingNamed(firstOf(entry.text("underlying"), option.underlying()), underlyings);
        if (option == null && underlying.isEmpty()) {
            throw new IllegalArgumentException("underlying is empty, and " + Cells.quote(firstOf(symbol, id))
                    + " is not an OSI symbol such as SPXW260918C06000000");
        }
    }

    boolean isShareOptionWithoutStyle() {
        return option != null && option.isOnShare() && !entry.has(entry.firstFilled(STYLE_COLUMNS)) && !isWithdrawn();
    }

    /** The cells that look like percentages without their sign, each with what it is taken to mean. */
    Stream<String> doubtfulFractions() {
        return Stream.of("rate", "yield", "sigma", "volatility")
                .filter(column -> !isWithdrawn()
                        && entry.has(column)
                        && !entry.text(column).endsWith("%")
                        && Math.abs(entry.fraction(column))
                                >= (column.equals("rate") || column.equals("yield") ? DOUBTFUL_RATE : DOUBTFUL_SIGMA))
                .map(column ->
                        column + " " + entry.text(column) + " means " + Numbers.percentAsFlag(entry.fraction(column))
                                + ". If that is too much, write " + entry.text(column) + "%.");
    }

    ContractChange change() {
        Instant effectiveFrom = times.effectiveFrom(entry, underlying);
        if (isWithdrawn()) {
            return new Withdrawal(id, underlying, effectiveFrom);
        }
        Adjustment adjustment = option == null || actions.rootDigit(option, underlying) == 0
                ? new Adjustment(1, effectiveFrom)
                : adjustment(option, effectiveFrom);
        return new Contract(
                id,
                underlying,
                type(),
                strike(adjustment.units()),
                expiry(),
                entry.has("rate") ? entry.fraction("rate") : 0,
                entry.has("yield") ? entry.fraction("yield") : 0,
                entry.has("position") ? entry.number("position") : 0,
                entry.has("hedgeStrike") ? entry.number("hedgeStrike") : null,
                times.sessionTime(entry.text("hedgeExpiry"), "hedgeExpiry", underlying, expiresAtOpen()),
                adjustment.effectiveFrom(),
                style(entry.firstFilled(STYLE_COLUMNS)),
                multiplier(adjustment.units()),
                choice("underlyingKind", UnderlyingKind.values()),
                entry.has("sigma") ? entry.fraction("sigma") : null,
                entry.has("volatility") ? entry.fraction("volatility") : null);
    }

    private ExerciseStyle style(String column) {
        return entry.has(column) ? OptionWords.style(column, entry.text(column)) : ExerciseStyle.EUROPEAN;
    }

    /** The first is the default. */
    private <E extends Enum<E>> E choice(String column, E[] choices) {
        return entry.has(column) ? Checks.oneOf(column, entry.text(column), choices) : choices[0];
    }

    private boolean isWithdrawn() {
        return switch (entry.text("withdrawn").toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "1", "x" -> true;
            case "false", "no", "n", "0", "" -> false;
            default -> throw mistake("withdrawn", "is neither true nor false");
        };
    }

    private OptionType type() {
        if (option != null && !entry.has("type")) {
            return option.type();
        }
        OptionType type =
                OptionWords.type(entry.text("type")).orElseThrow(() -> mistake("type", "is neither call nor put"));
        requireAgreement("type", option == null || option.type() == type);
        return type;
    }

    /** An option with an adjusted root exists only from its split on, which must not restate it again. */
    private Adjustment adjustment(OptionSymbol symbol, @Nullable Instant effectiveFrom) {
        TermChanges changes = actions.changesOf(underlying);
        int digit = actions.rootDigit(symbol, underlying);
        Integer adjustedIn = new AdjustedRoots(changes)
                .see(digit, changes.periodAt(Micros.of(expiry())), expiry())
                .periodsByDigit()
                .get(digit);
        if (adjustedIn == null) {
            throw new IllegalArgumentException("no declared split accounts for the root " + symbol.root());
        }
        int period = actions.periodOfRecord(
                underlying, effectiveFrom, actions.currentPeriod(underlying).orElse(0));
        if (period < adjustedIn && effectiveFrom != null) {
            throw mistake("effectiveFrom", "lies before the split that gave the root " + symbol.root());
        }
        return new Adjustment(
                changes.unitsPerListedUnit(adjustedIn, Math.max(period, adjustedIn)),
                period < adjustedIn ? changes.start(adjustedIn) : effectiveFrom);
    }

    /** A contract keeps its first symbol as its id, so the cell may hold what actions have made of that symbol's strike. */
    private double strike(double units) {
        if (option != null && (!entry.has("strike") || option.strike() == entry.number("strike"))) {
            return option.strike() / units;
        }
        double strike = entry.number("strike");
        if (option != null) {
            TermChanges changes = actions.changesOf(underlying);
            requireAgreement(
                    "strike",
                    changes.periodOfStrike(option.strike(), strike, changes.lastPeriod())
                            .isPresent());
        }
        return strike;
    }

    private double multiplier(double units) {
        double multiplier = entry.has("multiplier") ? entry.number("multiplier") : units;
        if (multiplier == FollowedContract.STANDARD_MULTIPLIER && !Checks.areNearlyEqual(units, 1)) {
            throw mistake(
                    "multiplier",
                    "is what the option covered before its split; write " + Numbers.asFlag(multiplier * units));
        }
        return multiplier;
    }

    private Instant expiry() {
        Instant expiry = times.expiry(entry.text("expiry"), "expiry", underlying, expiresAtOpen());
        if (expiry != null) {
            requireAgreement(
                    "expiry",
                    option == null || option.expiryDate().equals(times.dateOf(expiry.minusNanos(1), underlying)));
            return expiry;
        }
        if (option == null) {
            throw new IllegalArgumentException("expiry is empty");
        }
        return times.expiryOf(option, underlying);
    }

    private boolean expiresAtOpen() {
        return option != null && option.expiresAtOpen();
    }

    private void requireAgreement(String column, boolean agrees) {
        if (!agrees) {
            throw mistake(column, "contradicts the row's OSI symbol");
        }
    }

    private IllegalArgumentException mistake(String column, String problem) {
        return new IllegalArgumentException(column + " " + Cells.quote(entry.text(column)) + " " + problem);
    }

    private static String firstOf(String preferred, String fallback) {
        return preferred.isEmpty() ? fallback : preferred;
    }
}
