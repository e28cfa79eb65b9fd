package io.kappa.cli.flags;

import io.kappa.model.ExerciseStyle;
import io.kappa.tickfile.contracts.ContractReader;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.OptionWords;
import io.kappa.tickfile.layout.QuoteHints;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags that say how files of quotes are to be read, as a picocli mixin. */
public final class ChainOptions {
    @Option(
            names = "--quote-columns",
            paramLabel = "LIST",
            converter = QuoteColumns.class,
            description =
                    "As --columns, for the quotes: time, date, bid, ask, id, underlying, root, expiry, strike, type, style,"
                            + " spot, callBid, callAsk, putBid and putAsk.")
    private ColumnChoice columns = ColumnChoice.NONE;

    @Option(
            names = "--strike-scale",
            paramLabel = "N",
            converter = TickFileOptions.Scale.class,
            description = "Divide the quotes' strikes by N.")
    private @Nullable Double strikeScale;

    @Option(
            names = "--premium-scale",
            paramLabel = "N",
            converter = TickFileOptions.Scale.class,
            description = "Divide the quotes' bids and asks by N.")
    private double premiumScale = 1;

    @Option(
            names = "--style",
            paramLabel = "STYLE",
            converter = Style.class,
            description =
                    "european or american, for contracts that only the quotes name. Default: the contracts file's, or european.")
    private @Nullable ExerciseStyle style;

    /** The flags that give what one downloaded chain may lack, as a picocli mixin. */
    public static final class Snapshot {
        @Option(
                names = "--time",
                paramLabel = "TIME",
                converter = Moment.class,
                description = "The time of a chain that states none, such as '2026-03-02 16:00'. A date is its close.")
        private @Nullable String time;

        @Option(
                names = "--spot",
                paramLabel = "PRICE",
                converter = TickFileOptions.Scale.class,
                description = "The underlying's price, for a chain that has none and no tick file.")
        private @Nullable Double spot;

        @Option(
                names = "--expiry",
                paramLabel = "DATE",
                converter = Moment.class,
                description = "The expiry of a chain that states none.")
        private @Nullable String expiry;
    }

    /** The interest and dividends of the contracts that a chain names, as a picocli mixin. */
    public static final class Carry {
        @Option(
                names = "--rate",
                paramLabel = "RATE",
                converter = Fraction.class,
                description =
                        "The interest rate of contracts that only the quotes name. Default: the contracts file's, or 0.")
        private @Nullable Double rate;

        @Option(
                names = "--yield",
                paramLabel = "RATE",
                converter = Fraction.class,
                description = "Their dividend yield, likewise.")
        private @Nullable Double dividendYield;

        public @Nullable Double rate() {
            return rate == null ? null : Range.RATE.require("--rate", rate);
        }

        public @Nullable Double dividendYield() {
            return dividendYield == null ? null : Range.RATE.require("--yield", dividendYield);
        }
    }

    public QuoteHints hints(Snapshot snapshot, @Nullable Double rate, @Nullable Double dividendYield) {
        return new QuoteHints(
                columns,
                snapshot.time,
                snapshot.spot,
                snapshot.expiry,
                strikeScale,
                premiumScale,
                rate,
                dividendYield,
                style,
                false);
    }

    static final class QuoteColumns implements ITypeConverter<ColumnChoice> {
        @Override
        public ColumnChoice convert(String text) {
            return TickFileOptions.explained(text, ColumnChoice::parseForQuotes);
        }
    }

    /** The converter for {@code --contract-columns}. */
    public static final class ContractColumns implements ITypeConverter<ColumnChoice> {
        @Override
        public ColumnChoice convert(String text) {
            return TickFileOptions.explained(text, ContractReader::parseColumns);
        }
    }

    /** It stays text, as its zone may be the underlying's. */
    static final class Moment implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            if (new TimeText(null).parse(text).filter(Stamp::hasDate).isEmpty()) {
                throw Quantities.mistake(text, "a date or a time, such as 2026-03-02 or '2026-03-02 16:00'");
            }
            return text;
        }
    }

    static final class Style implements ITypeConverter<ExerciseStyle> {
        @Override
        public ExerciseStyle convert(String text) {
            return TickFileOptions.explained(text, word -> OptionWords.style("the style", word));
        }
    }
}
