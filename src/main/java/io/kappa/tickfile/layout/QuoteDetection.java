package io.kappa.tickfile.layout;

import io.kappa.KappaException;
import io.kappa.model.OptionType;
import io.kappa.tickfile.layout.QuoteLayout.OptionCells;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.time.DayOrder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the layout of a table of option quotes, from the names in {@link OptionColumn} and from its cells. */
public final class QuoteDetection {
    private static final Set<OptionColumn> OF_CHAINS = EnumSet.range(OptionColumn.ROOT, OptionColumn.LAST_TRADE);

    private final Sample sample;
    private final Hints hints;
    private final QuoteHints ofQuotes;
    private final Context context;
    private final Map<OptionColumn, Column> found = new EnumMap<>(OptionColumn.class);

    /** Each in words, with the flag that would give it. */
    private final List<String> missing = new ArrayList<>();

    /**
     * What the reader knows from its other files.
     *
     * @param isOptionSymbol whether a text gives an option's terms
     * @param needsSpot whether nothing else can give the underlying's price
     */
    public record Context(Predicate<String> isOptionSymbol, boolean needsSpot) {}

    private QuoteDetection(Sample sample, Hints hints, QuoteHints ofQuotes, Context context) {
        this.sample = sample;
        this.hints = hints;
        this.ofQuotes = ofQuotes;
        this.context = context;
    }

    /**
     * Takes the first dialect in which the file has all that quotes need. Of the hints for tick files, only the date and
     * the order of day and month count.
     *
     * @return empty if the file has no rows of data
     * @throws KappaException with all that is missing
     */
    public static Optional<QuoteLayout> detect(DecodedFile file, Hints forTicks, QuoteHints ofQuotes, Context context) {
        Hints hints = new Hints(ofQuotes.columns(), null, forTicks.date(), forTicks.dayOrder(), null, null, false);
        QuoteDetection best = null;
        for (Dialect dialect : file.likelyDialects()) {
            QuoteDetection attempt = new QuoteDetection(new Sample(file, dialect), hints, ofQuotes, context);
            if (attempt.sample.rows().isEmpty()) {
                continue;
            }
            Optional<QuoteLayout> layout = attempt.layout();
            if (layout.isPresent()) {
                return layout;
            }
            best = best == null || attempt.missing.size() < best.missing.size() ? attempt : best;
            if (!attempt.found.isEmpty()) {
                break;
            }
        }
        if (best == null) {
            return Optional.empty();
        }
        throw best.sample.doubt(
                "the quotes lack " + String.join("; ", best.missing),
                "The columns are " + best.sample.listColumns() + ".");
    }

    private Optional<QuoteLayout> layout() {
        for (OptionColumn purpose : OF_CHAINS) {
            stated(purpose.name().toLowerCase(Locale.ROOT), () -> detect(purpose))
                    .ifPresent(column -> found.put(purpose, column));
        }
        List<OptionCells> options = options();
        boolean hasSymbols = options.stream().anyMatch(option -> holdsSymbols(option.id()));
        boolean hasIds = options.stream().anyMatch(option -> option.id() != QuoteLayout.NO_COLUMN);
        boolean hasType = found.containsKey(OptionColumn.TYPE) || options.size() == 2;
        Optional<LocalDate> expiryInName =
                ofQuotes.expiry() == null && !hasIds && !found.containsKey(OptionColumn.EXPIRY)
                        ? new Dates(sample, hints).inName().filter(date -> !date.equals(hints.date()))
                        : Optional.empty();
        String expiry = Objects.requireNonNullElse(
                ofQuotes.expiry(), expiryInName.map(LocalDate::toString).orElse(""));
        if (!hasIds) {
            require(
                    found.containsKey(OptionColumn.STRIKE),
                    "a strike (name its column with --quote-columns strike=NAME)");
            require(hasType, "a type, call or put (--quote-columns type=NAME)");
            require(
                    found.containsKey(OptionColumn.EXPIRY) || !expiry.isEmpty(),
                    "an expiry (--quote-columns expiry=NAME, or --expiry DATE)");
        }
        // A few days of quotes may all fall before the 13th, but their expiries hardly do.
        DayOrder dayOrder = Optional.ofNullable(found.get(OptionColumn.EXPIRY))
                .flatMap(new Dates(sample, hints)::orderShownBy)
                .orElse(hints.dayOrder());
        Optional<QuoteTimes> times = QuoteTimes.detect(
                sample,
                withoutOtherTimes(dayOrder),
                ofQuotes.time(),
                Optional.ofNullable(found.get(OptionColumn.LAST_TRADE)),
                expiryInName.isEmpty());
        require(times.isPresent(), "a time (--quote-columns time=NAME, or --time '2026-03-02 16:00' for one snapshot)");
        double spot = ofQuotes.spot() != null
                ? ofQuotes.spot()
                : new Titles(sample)
                        .labelled("last", "spot", "underlyingprice")
                        .map(DecimalMark.POINT::parse)
                        .orElse(Double.NaN);
        require(
                !context.needsSpot()
                        || spot > 0
                        || found.containsKey(OptionColumn.SPOT)
                        || found.containsKey(OptionColumn.SPOT_BID),
                "the underlying's price (give a tick file, --quote-columns spot=NAME, or --spot PRICE for one snapshot)");
        if (!missing.isEmpty()) {
            return Optional.empty();
        }
        if (!hasSymbols && !(hasType && found.containsKey(OptionColumn.STRIKE))) {
            found.remove(OptionColumn.EXPIRY);
        }
        DecimalMark mark = DecimalMarks.settle(
                sample,
                List.of(column(options.get(0).bid()), column(options.get(0).ask())),
                null,
                note -> {});
        Map<OptionColumn, Integer> indexes = new EnumMap<>(OptionColumn.class);
        found.forEach((purpose, column) -> indexes.put(purpose, column.index()));
        return Optional.of(new QuoteLayout(
                sample.dialect(),
                sample.shape(),
                times.orElseThrow(),
                mark,
                options,
                indexes,
                Optional.ofNullable(found.get(OptionColumn.SPOT))
                        .filter(column -> Cells.key(column.name()).contains("index"))
                        .isPresent(),
                new QuoteLayout.Unstated(
                        new Titles(sample).symbol().orElseGet(sample.name()::underlyingOfChain), expiry, spot),
                dayOrder,
                valuesOf(OptionColumn.STRIKE).stream()
                        .map(mark::parse)
                        .filter(strike -> strike > 0)
                        .toList()));
    }

    private List<String> valuesOf(OptionColumn purpose) {
        return found.containsKey(purpose) ? found.get(purpose).values() : List.of();
    }

    private void require(boolean holds, String what) {
        if (!holds) {
            missing.add(what);
        }
    }

    /** The user's choice, which may be that there is none, or else what detection finds. */
    private Optional<Column> stated(String purpose, Supplier<Optional<Column>> detected) {
        return hints.columns().mentions(purpose) ? hints.columns().find(purpose, sample) : detected.get();
    }

    private Optional<Column> detect(OptionColumn purpose) {
        Stream<Column> named = named(purpose);
        return (switch (purpose) {
                    // A column of types may have any name, and one named "type" may be about something else.
                    case TYPE ->
                        Stream.concat(
                                        named,
                                        sample.columns().stream()
                                                .filter(column -> !column.hasKnownName() && !column.isConstant()))
                                .filter(column -> column.mostly(
                                        text -> OptionWords.type(text).isPresent()));
                    case ROOT, UNDERLYING -> named.filter(this::holdsNames);
                    case SPOT ->
                        Stream.concat(named, named(OptionColumn.UNDERLYING).filter(column -> !column.isWhole()))
                                .filter(column -> column.content().isNumber() && column.hasPositiveNumber());
                    default -> named;
                })
                .findFirst();
    }

    /** Whole numbers name shares in Asia. */
    private boolean holdsNames(Column column) {
        return (column.isWhole() || !column.content().isNumber()) && !holdsSymbols(column.index());
    }

    private boolean holdsSymbols(int index) {
        return index != QuoteLayout.NO_COLUMN && column(index).mostly(context.isOptionSymbol());
    }

    private Stream<Column> named(OptionColumn purpose) {
        return purpose.names().stream()
                .flatMap(name -> sample.columns().stream()
                        .filter(column -> Cells.key(column.name().replaceFirst(".*\\.(?!\\d+$)", ""))
                                        .equals(name)
                                && !column.values().isEmpty()));
    }

    private List<OptionCells> options() {
        Optional<List<OptionCells>> sideBySide = sideBySide();
        Optional<Column> bid = stated("bid", () -> sides(Role.BID).findFirst());
        Optional<Column> ask = stated("ask", () -> sides(Role.ASK).findFirst());
        int id = idColumn(sideBySide.isPresent()).map(Column::index).orElse(QuoteLayout.NO_COLUMN);
        if (sideBySide.isPresent()) {
            return sideBySide.get();
        }
        require(bid.isPresent() && ask.isPresent(), "a bid and an ask (--quote-columns bid=NAME,ask=NAME)");
        return List.of(new OptionCells(
                bid.map(Column::index).orElse(QuoteLayout.NO_COLUMN),
                ask.map(Column::index).orElse(QuoteLayout.NO_COLUMN),
                id,
                null));
    }

    /** A column such as "symbol" names the option if it holds option symbols, or if nothing else does. Otherwise it names the underlying. */
    private Optional<Column> idColumn(boolean isSideBySide) {
        boolean hasTerms =
                found.containsKey(OptionColumn.STRIKE) && (isSideBySide || found.containsKey(OptionColumn.TYPE));
        List<Column> symbols = named(OptionColumn.SYMBOL).toList();
        Optional<Column> id = stated(
                "id",
                () -> Stream.of(
                                named(OptionColumn.ID).filter(column -> !column.equals(found.get(OptionColumn.ROOT))),
                                Stream.concat(symbols.stream(), named(OptionColumn.UNDERLYING))
                                        .filter(column -> holdsSymbols(column.index())),
                                symbols.stream().filter(column -> !hasTerms))
                        .flatMap(columns -> columns)
                        .findFirst());
        if (hasTerms && !hints.columns().mentions("underlying")) {
            symbols.stream()
                    .filter(column -> Cells.key(column.name()).matches(".*(symbol|ticker)") && holdsNames(column))
                    .filter(column -> !id.equals(Optional.of(column)))
                    .findFirst()
                    .ifPresent(column -> found.putIfAbsent(OptionColumn.UNDERLYING, column));
        }
        return id;
    }

    /** The option's own bids or asks, the likeliest first. */
    private Stream<Column> sides(Role role) {
        return sample.named(role).filter(column -> !Cells.key(column.name()).matches("(und|stock|spot|index).*"));
    }

    /** A call and a put in each row: told apart by their names, or else with the call to the left of the strike. */
    private Optional<List<OptionCells>> sideBySide() {
        if (hints.columns().mentions("bid")) {
            return Optional.empty();
        }
        List<Column> ids = sample.columns().stream()
                .filter(column -> holdsSymbols(column.index()))
                .toList();
        List<OptionCells> options = new ArrayList<>();
        for (OptionType type : OptionType.values()) {
            String word = type.name().toLowerCase(Locale.ROOT);
            Optional<Column> bid = stated(word + "Bid", () -> sideOf(type, Role.BID));
            Optional<Column> ask = stated(word + "Ask", () -> sideOf(type, Role.ASK));
            if (bid.isEmpty() || ask.isEmpty()) {
                return Optional.empty();
            }
            options.add(new OptionCells(bid.get().index(), ask.get().index(), QuoteLayout.NO_COLUMN, type));
        }
        if (ids.size() != 2) {
            return Optional.of(options);
        }
        // Each symbol goes with the prices on its own side, and says for itself which type that is.
        options.sort(Comparator.comparingInt(OptionCells::bid));
        return Optional.of(IntStream.range(0, 2)
                .mapToObj(side -> new OptionCells(
                        options.get(side).bid(),
                        options.get(side).ask(),
                        ids.get(side).index(),
                        options.get(side).type()))
                .toList());
    }

    private Optional<Column> sideOf(OptionType type, Role role) {
        List<Column> plain = new ArrayList<>();
        for (Column column : sample.columns()) {
            // A data frame numbers a repeated name, as in "Bid.1".
            List<String> words = List.of(RankedRole.spaced(column.name().replaceFirst("[._]\\d$", ""))
                    .split("[^\\p{L}\\p{N}]+", -1));
            String rest = words.stream()
                    .filter(word -> OptionWords.type(word).isEmpty())
                    .collect(Collectors.joining());
            if (RankedRole.of(rest).filter(meaning -> meaning.role() == role).isEmpty()) {
                continue;
            }
            List<OptionType> marks = words.stream()
                    .flatMap(word -> OptionWords.type(word).stream())
                    .toList();
            if (marks.equals(List.of(type))) {
                return Optional.of(column);
            } else if (marks.isEmpty()) {
                plain.add(column);
            }
        }
        Column strike = found.get(OptionColumn.STRIKE);
        boolean isAroundStrike = plain.size() == 2
                && strike != null
                && plain.get(0).index() < strike.index()
                && strike.index() < plain.get(1).index();
        return isAroundStrike ? Optional.of(plain.get(type == OptionType.CALL ? 0 : 1)) : Optional.empty();
    }

    /** Keeps the search for the time away from expiries, last trades, ids, and a T that stands for the years left. */
    private Hints withoutOtherTimes(@Nullable DayOrder dayOrder) {
        Set<Integer> taken = Stream.of(
                        found.values().stream(),
                        named(OptionColumn.EXPIRY),
                        sample.columns().stream()
                                .filter(column ->
                                        Cells.key(column.name()).matches(".*lasttrade.*|.*(id|oi|volume|interest)")),
                        sample.columns().stream()
                                .filter(column ->
                                        Cells.key(column.name()).matches("t|dt") && column.holds(Content.NUMBER)))
                .flatMap(columns -> columns)
                .map(Column::index)
                .collect(Collectors.toSet());
        return new Hints(hints.columns().alsoClaiming(taken), null, hints.date(), dayOrder, null, null, false);
    }

    private Column column(int index) {
        return sample.columns().get(index);
    }
}
