package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.PremiumUnit;
import io.kappa.pipeline.Volatility;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.layout.QuoteDetection;
import io.kappa.tickfile.layout.QuoteHints;
import io.kappa.tickfile.layout.QuoteLayout;
import io.kappa.tickfile.source.InputFiles;
import io.kappa.tickfile.source.Source;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowReader;
import io.kappa.tickfile.time.NumericTime;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimePart;
import io.kappa.tickfile.time.WallClock;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads files of option quotes, and sorts them in among the ticks. An underlying that no tick file has takes its ticks from
 * the chain's own column for its price. One reader serves one call.
 */
public final class QuoteReader {
    /** A running pipeline whose last tick is this near a chain's time has a feed, which the chain must not disturb. */
    private static final long LIVE_FEED_MICROS = 10 * Micros.PER_MINUTE;

    private final QuoteHints hints;
    private final boolean needsSpots;
    private final Function<String, InstrumentSettings> instruments;
    private final ChainChecks checks = new ChainChecks();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final TickFileSettings settings;
    private final Function<String, TradingCalendar> calendars;
    private final ReadListener listener;
    private final SortedTicks ticks;
    private final Underlyings underlyings;
    private final KnownActions actions;
    private final QuotedContracts contracts;
    private final LongSummaryStatistics times = new LongSummaryStatistics();
    private final Set<String> remarks = new LinkedHashSet<>();
    private final Stamp stamp = new Stamp();
    private int files;
    private long badRows;
    private @Nullable BadRow firstBad;

    /** {@code needsSpots} says that there is neither a tick file nor a running pipeline to give them. */
    public QuoteReader(
            TickFileSettings settings,
            QuoteHints hints,
            Function<String, InstrumentSettings> instruments,
            ReadListener listener,
            SortedTicks ticks,
            List<ContractChange> known,
            KnownActions actions,
            boolean needsSpots) {
        this.hints = hints;
        this.needsSpots = needsSpots;
        this.instruments = instruments;
        this.actions = actions;
        this.settings = settings;
        calendars = symbol -> instruments.apply(symbol).calendar();
        this.listener = listener;
        this.ticks = ticks;
        underlyings = new Underlyings(
                ticks.symbols().isEmpty() && settings.symbol() != null ? List.of(settings.symbol()) : ticks.symbols());
        contracts = new QuotedContracts(ticks, known, actions, hints, this::premiumUnit, remarks);
    }

    private PremiumUnit premiumUnit(String underlying) {
        return instruments.apply(underlying).pricing().premiumUnit();
    }

    /**
     * Returns the contracts that only the quotes name.
     *
     * @throws KappaException if there are no quotes, or most rows are bad
     */
    public List<Contract> read(List<Path> paths) {
        InputFiles inputs = new InputFiles(paths);
        long totalBytes = inputs.totalBytes();
        inputs.forEach(this::read, bytes -> listener.progress(bytes, totalBytes));
        String name = Words.some(paths.stream().map(Path::toString).toList());
        if (firstBad != null && badRows > times.getCount()) {
            throw new KappaException(
                    firstBad.message() + " Most rows of the quotes are bad. Correct them, then run again.");
        }
        if (times.getCount() == 0) {
            throw new KappaException(name + ": there are no quotes"
                    + remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining())
                    + ". A file of them needs a header such as time,contractId,bid,ask.");
        }
        contracts.resolve();
        listener.note(name + ": " + Numbers.count(times.getCount(), "quote") + " of "
                + Numbers.count(contracts.size(), "contract") + " in " + Numbers.count(files, "file") + ", from "
                + Micros.toInstant(times.getMin()) + " to " + Micros.toInstant(times.getMax())
                + remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining())
                + (badRows == 0 ? "" : "; " + Numbers.count(badRows, "bad row") + " skipped") + underlyings.takeRemark()
                + ".");
        if (!contracts.takenAsEuropean.isEmpty()) {
            listener.note(ContractReader.takenAsEuropean(
                    name, contracts.takenAsEuropean, "Add --style american, or a style column."));
        }
        warnings.forEach(listener::note);
        checks.warnings(
                        ticks,
                        this::premiumUnit,
                        underlying -> contracts
                                .anyOn(underlying)
                                .filter(any -> !actions.hasDividends(underlying) && !impliesForwards(underlying)))
                .forEach(listener::note);
        return contracts.added;
    }

    private boolean impliesForwards(String underlying) {
        return hints.isForOneSurface()
                || instruments.apply(underlying).pricing().volatility() == Volatility.SURFACE;
    }

    private void read(Source source) {
        Optional<LeanOptionFile> lean = LeanOptionFile.named(source.name());
        if (lean.isPresent() && !lean.get().hasQuotes()) {
            remarks.add("files of trades or open interest passed over");
            return;
        }
        files++;
        if (lean.isPresent()) {
            readLean(DecodedFile.ofCommas(source, settings.charset()), lean.get());
        } else {
            DecodedFile file = new DecodedFile(source, settings.charset());
            QuoteDetection.Context context = new QuoteDetection.Context(
                    text -> OptionSymbol.parseAnyForm(text).isPresent(), needsSpots);
            QuoteDetection.detect(file, settings.hints(), hints, context)
                    .ifPresent(layout -> new Table(layout).read(file));
        }
    }

    private void readLean(DecodedFile file, LeanOptionFile lean) {
        String underlying = actions.underlyingNamed(lean.option().underlying(), underlyings);
        ContractTimes expiries = new ContractTimes(settings.hints().dayOrder(), settings, calendars);
        WallClock clock =
                new WallClock(settings.zone(), calendars.apply(underlying).zone(), false);
        TimePart time = TimePart.cell(0, NumericTime.DAY_MS).then(TimePart.date(lean.date()));
        // A bar's quotes stand at its end, but must stay level with bars of the underlying that keep their start.
        boolean staysAtStart = settings.barTime() == null && ticks.barMicros(underlying) == lean.barMicros();
        if (lean.barMicros() > 0) {
            remarks.add(
                    staysAtStart
                            ? "Lean's bars, left at their start as the underlying's are taken to be, which --bar-time changes"
                            : "Lean's bars, each at its end");
        }
        // Found with the first good row, as a file with none lists no contract.
        Map<String, QuotedContracts.Target> target = new HashMap<>();
        LeanOptionFile.StandingQuote standing = new LeanOptionFile.StandingQuote();
        forEachRow(file, Dialect.COMMA, row -> {
            stamp.clear();
            if (!time.read(row, stamp)) {
                throw new IllegalArgumentException("the time " + Cells.quote(row.text(0)) + " is not valid");
            }
            standing.update(
                    QuoteLayout.number(row, lean.bidColumn(), DecimalMark.POINT),
                    QuoteLayout.number(row, lean.askColumn(), DecimalMark.POINT));
            add(
                    target.computeIfAbsent(
                            underlying,
                            unused -> contracts.byTerms(
                                    underlying,
                                    lean.option().text(),
                                    QuotedSeries.Naming.SYMBOL,
                                    lean.option(),
                                    expiries.expiryOf(lean.option(), underlying),
                                    lean.style())),
                    clock.toMicros(stamp) + (staysAtStart ? 0 : lean.barMicros()),
                    standing.bid / LeanOptionFile.PRICE_SCALE,
                    standing.ask / LeanOptionFile.PRICE_SCALE);
        });
    }

    /** The reading of one table. */
    private final class Table {
        private final QuoteLayout layout;
        private final RowContracts targets;
        private final RowTimes rowTimes;
        private final ChainSpots spots = new ChainSpots(ticks::addFromChain);

        /** Of each option, its last quote in a snapshot. A second one there is another option's. */
        private final Map<QuotedContracts.Target, List<Number>> lastInSnapshot = new HashMap<>();

        Table(QuoteLayout layout) {
            this.layout = layout;
            targets = new RowContracts(
                    layout,
                    new ContractTimes(layout.dayOrder(), settings, calendars),
                    new StrikeScale(layout, hints.strikeScale(), ticks, remarks),
                    underlyings,
                    actions,
                    contracts);
            rowTimes = new RowTimes(layout.times(), settings.zone(), remarks);
        }

        void read(DecodedFile file) {
            remarks.add(layout.times().layout().description());
            if (layout.options().size() == 2) {
                remarks.add("a call and a put in each row");
            }
            if (hints.expiry() == null && !layout.unstated().expiry().isEmpty()) {
                remarks.add("expiry " + layout.unstated().expiry() + " by the file's name, which --expiry changes");
            }
            if (hints.time() != null
                    && !hints.isForOneSurface()
                    && !layout.times().isSnapshot()) {
                remarks.add("--time not used, as the rows have their own");
            }
            forEachRow(file, layout.dialect(), this::read);
            spots.flush();
        }

        private void read(Row row) {
            if (layout.shape().isTitleOrComment(row) || layout.shape().repeatsHeader(row)) {
                return;
            }
            layout.requireWhole(row);
            rowTimes.read(row);
            for (QuoteLayout.OptionCells option : layout.options()) {
                if (option.isListedIn(row)) {
                    read(row, option);
                }
            }
        }

        private void read(Row row, QuoteLayout.OptionCells option) {
            double bid = QuoteLayout.number(row, option.bid(), layout.mark()) / hints.premiumScale();
            double ask = QuoteLayout.number(row, option.ask(), layout.mark()) / hints.premiumScale();
            QuotedContracts.Target target = targets.of(row, option);
            String underlying = target.underlying();
            double spot = ticks.isInTickFiles(underlying) || !targets.isSpotOf(target) ? Double.NaN : layout.spot(row);
            long timeMicros = rowTimes.micros(underlying, calendars.apply(underlying), spot > 0);
            if (timeMicros == RowTimes.NO_SESSION
                    || hasExpired(target, timeMicros)
                    || isSecondInSnapshot(target, timeMicros, bid, ask)) {
                return;
            }
            add(target, timeMicros, bid, ask);
            if (rowTimes.isOnceOnly()) {
                ticks.addSnapshot(underlying, timeMicros);
            }
            if (spot > 0
                    && timeMicros - LIVE_FEED_MICROS
                            > actions.reachedMicros(underlying).orElse(Long.MIN_VALUE)) {
                remarks.add("the underlying's price from "
                        + (Double.valueOf(spot).equals(hints.spot()) ? "--spot" : "the chain"));
                spots.add(underlying, timeMicros, spot, targets.forwardsExpiry(target));
            }
        }

        /** A chain at the close still lists what has expired that day. */
        private boolean hasExpired(QuotedContracts.Target target, long timeMicros) {
            Contract terms = target.terms();
            boolean hasExpired =
                    terms != null && Micros.of(terms.expiry()) < timeMicros + (rowTimes.isOnceOnly() ? 1 : 0);
            if (hasExpired) {
                remarks.add("options that had expired left out");
            }
            return hasExpired;
        }

        private boolean isSecondInSnapshot(QuotedContracts.Target target, long timeMicros, double bid, double ask) {
            List<Number> quote = List.of(timeMicros, bid, ask);
            List<Number> last = rowTimes.isOnceOnly() ? lastInSnapshot.get(target) : null;
            if (last != null && last.get(0).equals(timeMicros) && !last.equals(quote)) {
                warnings.add("Warning for " + target.underlying()
                        + ": some options have two quotes in one snapshot, and only the first"
                        + " is used. If they are different options, as SPX and SPXW are, name the column that tells them apart"
                        + " with --quote-columns root=NAME or id=NAME.");
                return true;
            }
            if (rowTimes.isOnceOnly()) {
                lastInSnapshot.put(target, quote);
            }
            return false;
        }
    }

    private void forEachRow(DecodedFile file, Dialect dialect, Consumer<Row> reader) {
        try (RowReader rows = file.consume(dialect)) {
            while (rows.next()) {
                try {
                    reader.accept(rows.row());
                } catch (IllegalArgumentException e) {
                    skip(new BadRow(
                            file.name(),
                            rows.row().line(),
                            String.valueOf(e.getMessage()),
                            rows.row().raw()));
                }
            }
        }
    }

    private void skip(BadRow bad) {
        if (settings.strict()) {
            throw bad.asError();
        }
        firstBad = badRows++ == 0 ? bad : firstBad;
        listener.skipped(bad);
    }

    private void add(QuotedContracts.Target target, long timeMicros, double bid, double ask) {
        if (!Micros.isInRange(timeMicros)) {
            throw new IllegalArgumentException("the time lies outside the years 1900 to 2200");
        }
        int key = target.keyAt().applyAsInt(timeMicros);
        if (key != QuotedContracts.NO_KEY) {
            ticks.addQuote(key, timeMicros, bid, ask);
            if (target.terms() != null) {
                checks.add(target.terms(), timeMicros, bid, ask);
            }
        }
        if (target.isOnCoin() && closesThisWeek(target.underlying(), timeMicros)) {
            warnings.add("Warning for " + target.underlying()
                    + ": its options trade around the clock, but its calendar closes. Add --calendar 24x7.");
        }
        times.accept(timeMicros);
    }

    private boolean closesThisWeek(String underlying, long timeMicros) {
        return calendars.apply(underlying).closesBetween(timeMicros, timeMicros + 7 * Stamp.MICROS_PER_DAY) > 0;
    }
}
