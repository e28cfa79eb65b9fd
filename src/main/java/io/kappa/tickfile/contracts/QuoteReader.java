package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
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
import io.kappa.tickfile.time.Sessions;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimePart;
import io.kappa.tickfile.time.WallClock;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads files of option quotes, and sorts them in among the ticks. One reader serves one call. */
public final class QuoteReader {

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

    /** For the contracts that only the quotes name. Null leaves it to the contracts file, or at 0. */
    public record Carry(@Nullable Double rate, @Nullable Double dividendYield) {}

    /** Lean leaves out a side that has not changed. One that the other side has reached must have gone. */
    private static final class StandingQuote {
        double bid;
        double ask;

        void update(double newBid, double newAsk) {
            bid = newBid > 0 ? newBid : newAsk > 0 && newAsk <= bid ? 0 : bid;
            ask = newAsk > 0 ? newAsk : newBid >= ask ? 0 : ask;
        }
    }

    public QuoteReader(
            TickFileSettings settings,
            Function<String, TradingCalendar> calendars,
            ReadListener listener,
            SortedTicks ticks,
            List<ContractChange> known,
            KnownActions actions,
            Carry carry) {
        this.actions = actions;
        this.settings = settings;
        this.calendars = calendars;
        this.listener = listener;
        this.ticks = ticks;
        underlyings = new Underlyings(
                ticks.symbols().isEmpty() && settings.symbol() != null ? List.of(settings.symbol()) : ticks.symbols());
        contracts = new QuotedContracts(ticks, known, actions, carry, remarks);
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
            throw new KappaException(
                    name + ": there are no quotes. A file of them needs a header such as time,contractId,bid,ask.");
        }
        contracts.resolve();
        listener.note(name + ": " + Numbers.count(times.getCount(), "quote") + " of "
                + Numbers.count(contracts.size(), "contract") + " in " + Numbers.count(files, "file") + ", from "
                + Micros.toInstant(times.getMin()) + " to " + Micros.toInstant(times.getMax())
                + remarks.stream().map(remark -> "; " + remark).collect(Collectors.joining())
                + (badRows == 0 ? "" : "; " + Numbers.count(badRows, "bad row") + " skipped") + underlyings.takeRemark()
                + ".");
        if (!contracts.takenAsEuropean.isEmpty()) {
            listener.note(ContractReader.takenAsEuropean(name, contracts.takenAsEuropean));
        }
        return contracts.added;
    }

    private void read(Source source) {
        Optional<LeanOptionFile> lean = LeanOptionFile.named(source.name());
        if (lean.isPresent() && !lean.get().hasQuotes()) {
            remarks.add("files of trades or open interest passed over");
            return;
        }
        files++;
        DecodedFile file = new DecodedFile(source, settings.charset());
        if (lean.isPresent()) {
            readLean(file, lean.get());
        } else {
            QuoteLayout.detect(file, settings.hints()).ifPresent(layout -> readTable(file, layout));
        }
    }

    private void readLean(DecodedFile file, LeanOptionFile lean) {
        String underlying = actions.underlyingNamed(lean.option().underlying(), underlyings);
        ContractTimes expiries = new ContractTimes(Stream.empty(), settings, calendars);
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
        Map<LeanOptionFile, QuotedContracts.Target> target = new HashMap<>();
        StandingQuote standing = new StandingQuote();
        forEachRow(file, Dialect.COMMA, row -> {
            stamp.clear();
            if (!time.read(row, stamp)) {
                throw new IllegalArgumentException("the time " + Cells.quote(row.text(0)) + " is not valid");
            }
            standing.update(
                    side(row, lean.bidColumn(), DecimalMark.POINT), side(row, lean.askColumn(), DecimalMark.POINT));
            add(
                    target.computeIfAbsent(
                            lean,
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

    private void readTable(DecodedFile file, QuoteLayout layout) {
        RowContracts targets = new RowContracts(
                layout,
                new ContractTimes(layout.expiries().stream(), settings, calendars),
                underlyings,
                actions,
                contracts);
        Map<String, WallClock> clocks = new HashMap<>();
        ZoneId zone = layout.time().zone(settings.zone());
        remarks.add(layout.time().description());
        forEachRow(file, layout.dialect(), row -> {
            if (layout.shape().isTitleOrComment(row) || layout.shape().repeatsHeader(row)) {
                return;
            }
            if (row.defect() != null
                    || row.width() > layout.shape().maxWidth()
                    || row.size() <= Math.max(layout.bid(), layout.ask())) {
                throw new IllegalArgumentException(Objects.requireNonNullElse(
                        row.defect(), "it has " + Numbers.count(row.size(), "cell") + ", unlike the other rows"));
            }
            if (!layout.time().read(row, stamp)) {
                throw new IllegalArgumentException(
                        "the time " + Cells.quote(layout.time().text(row)) + " is not valid");
            }
            double bid = side(row, layout.bid(), layout.mark());
            double ask = side(row, layout.ask(), layout.mark());
            QuotedContracts.Target target = targets.of(row);
            TradingCalendar calendar = calendars.apply(target.underlying());
            WallClock clock =
                    clocks.computeIfAbsent(target.underlying(), unused -> new WallClock(zone, calendar.zone(), false));
            add(
                    target,
                    stamp.hasClock()
                            ? clock.toMicros(stamp)
                            : Sessions.on(stamp.date(), calendar).closeMicros(),
                    bid,
                    ask);
        });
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
        }
        times.accept(timeMicros);
    }

    /** 0 if the side is missing. */
    static double side(Row row, int column, DecimalMark mark) {
        double price = mark.parse(row, column);
        if (Double.isNaN(price) && !Cells.isMissing(row.text(column))) {
            throw new IllegalArgumentException(Cells.quote(row.text(column)) + " is not a number");
        }
        return Double.isNaN(price) ? 0 : price;
    }
}
