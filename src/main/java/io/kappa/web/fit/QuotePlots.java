package io.kappa.web.fit;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Forecast;
import io.kappa.text.Words;
import io.kappa.web.page.Axis;
import io.kappa.web.page.Plot;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The option market beside kappa: sigma by expiry, and the smiles of some expiries. */
public final class QuotePlots {
    private static final int MOST_SMILES = 5;

    /** Further from the money, a quote is a tick or two, and says little about sigma. */
    private static final double DEVIATIONS_SHOWN = 3;

    /** An expiry that is nearer has next to no time value, and would swamp the others' scale. */
    private static final double LEAST_SECONDS_LEFT = 900;

    /** Each expiry's entries that imply a sigma, one for each strike. */
    private final NavigableMap<Instant, List<BookEntry>> smiles;

    public QuotePlots(Collection<BookEntry> book) {
        smiles = book.stream()
                .filter(entry -> entry.impliedSigma() != null && entry.sigma() != null)
                .collect(Collectors.groupingBy(
                        BookEntry::expiry,
                        TreeMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), QuotePlots::tightestByStrike)));
    }

    /** Those that have a smile, nearest first. */
    public List<Instant> expiries() {
        return List.copyOf(smiles.keySet());
    }

    /** Sigma by expiry, and the smiles of a few expiries from the nearest to the furthest. Empty if no quote implies a sigma. */
    public List<Plot> overview() {
        List<List<BookEntry>> lasting = lastingSmiles();
        int count = Math.min(MOST_SMILES, lasting.size());
        return Stream.concat(
                        terms().stream(),
                        IntStream.range(0, count)
                                .mapToObj(i ->
                                        smile(lasting.get(count == 1 ? 0 : i * (lasting.size() - 1) / (count - 1)))))
                .toList();
    }

    public Optional<Plot> terms() {
        return smiles.isEmpty() ? Optional.empty() : Optional.of(terms(lastingSmiles()));
    }

    public Optional<Plot> smile(Instant expiry) {
        return Optional.ofNullable(smiles.get(expiry)).map(QuotePlots::smile);
    }

    private List<List<BookEntry>> lastingSmiles() {
        List<List<BookEntry>> lasting = smiles.values().stream()
                .dropWhile(smile -> known(smile.get(0).tradingSecondsToExpiry()) < LEAST_SECONDS_LEFT)
                .toList();
        return lasting.isEmpty() && !smiles.isEmpty()
                ? List.of(smiles.lastEntry().getValue())
                : lasting;
    }

    /** Of a strike's call and put, the one out of the money has the narrower spread. */
    private static List<BookEntry> tightestByStrike(List<BookEntry> entries) {
        Comparator<BookEntry> bySpread = Comparator.comparingDouble(entry -> known(entry.ask()) - known(entry.bid()));
        return List.copyOf(entries.stream()
                .collect(Collectors.toMap(
                        BookEntry::strike,
                        entry -> entry,
                        BinaryOperator.minBy(bySpread.thenComparing(BookEntry::contractId)),
                        TreeMap::new))
                .values());
    }

    private static Plot terms(List<List<BookEntry>> smiles) {
        List<BookEntry> atTheMoney = smiles.stream().map(QuotePlots::atTheMoney).toList();
        double[] hours = values(atTheMoney, entry -> known(entry.tradingSecondsToExpiry()) / 3600);
        return new Plot(
                        "Implied σ by expiry",
                        Axis.log("Trading hours to expiry"),
                        Axis.linear("Annual volatility σ").percent().from(0))
                .caption("At the strike nearest the spot. This σ is over trading time, with the nights folded in.")
                .points("Implied by the mid", hours, values(atTheMoney, BookEntry::impliedSigma))
                .band(
                        "Bid to ask",
                        hours,
                        values(atTheMoney, BookEntry::bidSigma),
                        values(atTheMoney, BookEntry::askSigma))
                .line("Fit or forecast", hours, values(atTheMoney, BookEntry::modelSigma));
    }

    private static Plot smile(List<BookEntry> all) {
        BookEntry centre = atTheMoney(all);
        double reach = DEVIATIONS_SHOWN
                * known(centre.impliedVolatility())
                * Math.sqrt(
                        Micros.toYears(Micros.of(centre.expiry()) - Micros.of(Objects.requireNonNull(centre.time()))));
        List<BookEntry> near =
                all.stream().filter(entry -> distance(entry) <= reach).toList();
        List<BookEntry> shown = near.size() >= 3 ? near : all;
        double[] strikes = values(shown, BookEntry::strike);
        Plot plot = new Plot(
                        "Smile for " + Words.minute(centre.expiry()),
                        Axis.linear("Strike"),
                        Axis.linear("Annual volatility σ").percent())
                .caption("The spot is " + PAGE.significant(centre.spot(), 6)
                        + ". Each strike shows its call or its put, whichever has the narrower spread.")
                .points("Implied by the mid", strikes, values(shown, BookEntry::impliedSigma))
                .band("Bid to ask", strikes, values(shown, BookEntry::bidSigma), values(shown, BookEntry::askSigma))
                .line("In kappa's prices", strikes, values(shown, BookEntry::sigma));
        return centre.source() == Forecast.Source.MARKET
                ? plot.reference("Fit or forecast", strikes, values(shown, BookEntry::modelSigma))
                : plot;
    }

    private static BookEntry atTheMoney(List<BookEntry> smile) {
        return Collections.min(smile, Comparator.comparingDouble(QuotePlots::distance));
    }

    private static double distance(BookEntry entry) {
        return Math.abs(Math.log(entry.strike() / known(entry.spot())));
    }

    private static double[] values(List<BookEntry> entries, Function<BookEntry, @Nullable Double> field) {
        return HistoryPlots.values(entries, entry -> known(field.apply(entry)));
    }

    private static double known(@Nullable Double value) {
        return Objects.requireNonNullElse(value, Double.NaN);
    }
}
