package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionLife;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.schedule.DividendsAhead;
import io.kappa.pipeline.surface.ExpirySlice;
import io.kappa.pipeline.surface.FittedSurface;
import io.kappa.surface.FatTails;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The pricers of an underlying's options as of the start of one minute, with the lattices, implied sigmas and surface that have
 * been solved for them. Lattices are slow to solve, so every snapshot within the minute shares these. All of it follows
 * from its {@link Start}, so keeping it changes no result.
 */
final class LatticeCache {
    /** A lattice follows the clocks through at least this many pieces of an option's life. */
    private static final int EVEN_PIECES = 16;

    /** Where the ladder of lattices for given and implied sigmas starts. */
    private static final double REFERENCE_SIGMA = 0.25;

    final Start start;

    /** Spreads one sigma evenly over the trading time, with the model's tau. */
    final VarianceCurve evenCurve;

    final DividendsAhead dividendsAhead;

    private final TradingCalendar calendar;
    private final Map<ChainTerms, ContractPricer> modelled = new HashMap<>();
    private final Map<ChainTerms, ContractPricer> even = new HashMap<>();
    private final Map<Instant, FatTails> tails = new HashMap<>();
    private final Map<String, SolvedQuote> solvedByContractId = new HashMap<>();
    private Map<String, SolvedQuote> solvedBefore = Map.of();
    private @Nullable LatticeCache afterNextAction;
    private @Nullable FittedSurface surface;

    /** {@code nightsFromMicros} is the spot's time if that is earlier, but never before an event that the spot shows. */
    record Start(VarianceCurve curve, long timeMicros, long nightsFromMicros, List<InstrumentAction> actions) {
        static Start of(MarketState state) {
            long minuteMicros = Math.floorDiv(state.timeMicros(), Micros.PER_MINUTE) * Micros.PER_MINUTE;
            long fromMicros = Math.max(
                    Math.min(state.spotMicros(), minuteMicros),
                    state.curve().events().lastMicrosBy(state.spotMicros()));
            return new Start(state.curve(), minuteMicros, fromMicros, state.actions());
        }
    }

    LatticeCache(Start start) {
        this.start = start;
        InstrumentSettings settings = start.curve().settings();
        calendar = settings.calendar();
        dividendsAhead = new DividendsAhead(start.actions(), start.timeMicros());
        evenCurve = new VarianceCurve(
                settings,
                PricingBasis.starting(ModelParameters.ofAnnual(
                        REFERENCE_SIGMA,
                        start.curve().basis().parameters().tauSeconds(),
                        calendar.tradingSecondsPerYear())),
                null);
    }

    /** This cache if it serves that state too, and else a new one. */
    LatticeCache orNewFor(MarketState state) {
        Start wanted = Start.of(state);
        if (start.equals(wanted)) {
            return this;
        }
        LatticeCache next = new LatticeCache(wanted);
        if (next.evenCurve.equals(evenCurve)
                && start.actions().isEmpty()
                && wanted.actions().isEmpty()) {
            next.solvedBefore = solvedByContractId;
        }
        return next;
    }

    /** With the variance that the fit or the forecast gives. */
    ContractPricer modelled(ChainTerms terms) {
        return modelled.computeIfAbsent(terms, unused -> pricer(start.curve(), terms));
    }

    /** To be given a sigma, which it spreads evenly. */
    ContractPricer even(ChainTerms terms) {
        return even.computeIfAbsent(terms, unused -> pricer(evenCurve, terms));
    }

    /** For an expiry whose variance the model gives. */
    FatTails tails(ChainTerms terms) {
        return tails.computeIfAbsent(terms.expiry(), expiry -> {
            ExpiryPricer pricer = modelled(terms).plain();
            return new FatTails(
                    Math.sqrt(pricer.variance()),
                    start.curve()
                            .sessionsForTails(
                                    pricer,
                                    start.curve().events().variance(start.nightsFromMicros(), Micros.of(expiry))));
        });
    }

    /** The surface is the same object for as long as it would come out the same. */
    FittedSurface surface(List<ExpirySlice> slices, double spot) {
        if (surface == null || !surface.serves(slices, spot)) {
            surface = new FittedSurface(slices, start.curve(), dividendsAhead, spot);
        }
        return surface;
    }

    OptionValuer valuer(ContractPricer pricer, ChainTerms terms, OptionType type, double spot, double strike) {
        return OptionValuer.of(
                pricer, type, spot, terms.carry().spotScale(), strike, dividendsAhead.specialUpTo(terms.expiry()));
    }

    /** The option as it stood at its quote's own time, to be given a sigma. */
    OptionValuer asQuoted(ContractQuote quoted, double spot, ChainTerms terms) {
        long timeMicros = quoted.quote().timeMicros();
        ContractPricer then = even(terms).at(terms.formula(evenCurve, timeMicros, timeMicros), null);
        return valuer(
                then, terms, quoted.contract().type(), spot, quoted.contract().strike());
    }

    /** For a quote that can be traded on. One that needs no lattice is taken over from the cache before, unless tau has changed. */
    SolvedQuote solve(ContractQuote quoted, double spot, ChainTerms terms) {
        String id = quoted.contract().id();
        SolvedQuote known = solvedByContractId.get(id);
        if (known == null || !known.isOf(quoted, spot, terms)) {
            known = solvedBefore.get(id);
            if (known == null || !known.needsNoLattice || !known.isOf(quoted, spot, terms)) {
                known = new SolvedQuote(quoted, spot, terms, asQuoted(quoted, spot, terms));
            }
            solvedByContractId.put(id, known);
        }
        return known;
    }

    /** The dividend that goes ex by the next session's open, if it is the next action. */
    @Nullable
    InstrumentAction imminentDividend() {
        if (start.actions().isEmpty()) {
            return null;
        }
        InstrumentAction next = start.actions().get(0);
        Session session = calendar.sessionAtOrAfter(start.timeMicros());
        long openMicros = session.openMicros() > start.timeMicros()
                ? session.openMicros()
                : calendar.sessionAtOrAfter(session.closeMicros() + 1).openMicros();
        return next.type() == InstrumentAction.Type.DIVIDEND && next.atMicros() <= openMicros ? next : null;
    }

    /** As of just after the next action, with the night before it still to come. */
    LatticeCache afterNextAction() {
        if (afterNextAction == null) {
            List<InstrumentAction> actions = start.actions();
            afterNextAction = new LatticeCache(new Start(
                    start.curve(),
                    actions.get(0).atMicros(),
                    Math.min(start.nightsFromMicros(), actions.get(0).atMicros()),
                    actions.subList(1, actions.size())));
        }
        return afterNextAction;
    }

    private ContractPricer pricer(VarianceCurve curve, ChainTerms terms) {
        long expiryMicros = Micros.of(terms.expiry());
        ExpiryPricer whole = terms.formula(curve, start.timeMicros(), start.nightsFromMicros());
        NavigableMap<Long, Double> dividends =
                terms.kind() == UnderlyingKind.FUTURE ? new TreeMap<>() : dividendsAhead.ordinaryUpTo(expiryMicros);
        boolean needsPath =
                expiryMicros > start.timeMicros() && (terms.style() == ExerciseStyle.AMERICAN || !dividends.isEmpty());
        return new ContractPricer(
                new OptionLife(
                        whole.parameters(),
                        whole.expiry(),
                        terms.kind(),
                        needsPath ? milestones(curve, whole, expiryMicros, dividends) : List.of()),
                terms.style(),
                curve.settings().pricing().sharedLattices());
    }

    /** How much of each clock has run by each dividend, by the next close and open, and at even steps between. */
    private List<OptionLife.Milestone> milestones(
            VarianceCurve curve, ExpiryPricer whole, long expiryMicros, NavigableMap<Long, Double> dividends) {
        long fromMicros = start.timeMicros();
        long closeMicros = calendar.sessionAtOrAfter(fromMicros).closeMicros();
        NavigableSet<Long> times = new TreeSet<>(dividends.keySet());
        times.addAll(
                List.of(closeMicros, calendar.sessionAtOrAfter(closeMicros + 1).openMicros()));
        LongStream.range(1, EVEN_PIECES)
                .forEach(piece -> times.add(fromMicros + (expiryMicros - fromMicros) / EVEN_PIECES * piece));

        int allNights = curve.nights(fromMicros, start.nightsFromMicros(), expiryMicros);
        List<OptionLife.Milestone> milestones = new ArrayList<>();
        for (long timeMicros : times.headSet(expiryMicros, true)) {
            ExpiryPricer part = curve.pricer(fromMicros, start.nightsFromMicros(), timeMicros, 0, 0);
            // A night's move shows only after the open, when it is too late to exercise for a dividend.
            int nights = curve.nights(fromMicros, start.nightsFromMicros(), timeMicros)
                    - (calendar.sessionAtOrAfter(timeMicros).openMicros() >= timeMicros ? 1 : 0);
            milestones.add(new OptionLife.Milestone(
                    part.expiry().years(),
                    share(part.expiry().tradingSeconds(), whole.expiry().tradingSeconds()),
                    share(tradingVariance(part), tradingVariance(whole)),
                    extraShare(curve, whole, share(Math.max(0, nights), allNights), timeMicros, expiryMicros),
                    dividends.getOrDefault(timeMicros, 0.0)));
        }
        return milestones;
    }

    /** The share of the nights' and the events' variance that has run by this time. */
    private double extraShare(
            VarianceCurve curve, ExpiryPricer whole, double ofNights, long timeMicros, long expiryMicros) {
        double events = curve.events().variance(start.nightsFromMicros(), expiryMicros);
        if (events == 0) {
            return ofNights;
        }
        double extra = whole.expiry().extraVariance();
        return share(
                (extra - events) * ofNights + curve.events().variance(start.nightsFromMicros(), timeMicros - 1), extra);
    }

    private static double tradingVariance(ExpiryPricer pricer) {
        return pricer.parameters().uncorrelated().returnVariance(pricer.expiry().tradingSeconds());
    }

    private static double share(double part, double whole) {
        return whole > 0 ? Math.min(1, part / whole) : 0;
    }
}
