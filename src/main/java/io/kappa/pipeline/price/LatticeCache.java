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
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VarianceCurve;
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
 * The lives of an underlying's options as of the start of one minute, with the lattices and the implied sigmas that have
 * been solved for them. All of it follows from its {@link Start}, so keeping it changes no result.
 */
final class LatticeCache {
    private static final int EVEN_PIECES = 16;

    /** A lattice's work grows with each dividend, so more than these in one life are joined with their neighbours. */
    private static final int MOST_DIVIDENDS = 50;

    /** Where the ladder of lattices for given and implied sigmas starts. */
    private static final double REFERENCE_SIGMA = 0.25;

    final Start start;

    /** Spreads one sigma evenly over the trading time, with the model's tau. */
    final VarianceCurve evenCurve;

    private final TradingCalendar calendar;
    private final Map<ChainTerms, ContractPricer> modelled = new HashMap<>();
    private final Map<ChainTerms, ContractPricer> even = new HashMap<>();
    private final Map<String, Implied> implied = new HashMap<>();

    /** By time, all that special dividends will have paid by then on one of today's units. */
    private final NavigableMap<Long, Double> specialDividends = new TreeMap<>();

    private @Nullable LatticeCache exDividend;

    /** {@code nightsFromMicros} is the spot's time, if that is earlier. */
    record Start(VarianceCurve curve, long timeMicros, long nightsFromMicros, List<InstrumentAction> actions) {
        static Start before(long nowMicros, long spotMicros, VarianceCurve curve, List<InstrumentAction> actions) {
            long minuteMicros = Math.floorDiv(nowMicros, Micros.PER_MINUTE) * Micros.PER_MINUTE;
            return new Start(curve, minuteMicros, Math.min(spotMicros, minuteMicros), actions);
        }
    }

    /** A quote's mid as a sigma per root second, which is NaN if there is a problem. */
    record Implied(ContractQuote quoted, double spot, double sigma, OptionQuote.@Nullable Problem problem) {}

    LatticeCache(Start start) {
        this.start = start;
        InstrumentSettings settings = start.curve().settings();
        calendar = settings.calendar();
        evenCurve = new VarianceCurve(
                settings,
                PricingBasis.starting(ModelParameters.ofAnnual(
                        REFERENCE_SIGMA,
                        start.curve().basis().parameters().tauSeconds(),
                        calendar.tradingSecondsPerYear())),
                null);
        double paid = 0;
        for (Map.Entry<Long, Double> dividend :
                cashUpTo(InstrumentAction.Type.SPECIAL_DIVIDEND, Long.MAX_VALUE).entrySet()) {
            paid += dividend.getValue();
            specialDividends.put(dividend.getKey(), paid);
        }
    }

    OptionValuer valuer(ContractPricer pricer, OptionType type, double spot, double strike, Instant expiry) {
        Map.Entry<Long, Double> paid =
                specialDividends.isEmpty() ? null : specialDividends.floorEntry(Micros.of(expiry));
        return OptionValuer.of(pricer, type, spot, strike, paid == null ? 0 : paid.getValue());
    }

    OptionValuer valuer(ContractPricer pricer, Contract contract, double spot) {
        return valuer(pricer, contract.type(), spot, contract.strike(), contract.expiry());
    }

    ContractPricer modelled(ChainTerms terms) {
        return modelled.computeIfAbsent(terms, unused -> pricer(start.curve(), terms));
    }

    /** To be given a sigma. */
    ContractPricer even(ChainTerms terms) {
        return even.computeIfAbsent(terms, unused -> pricer(evenCurve, terms));
    }

    /** The pricer for a quote's own moment. */
    ContractPricer asQuoted(ContractQuote quoted) {
        ChainTerms terms = ChainTerms.of(quoted.contract(), quoted.contract().expiry());
        long timeMicros = quoted.quote().timeMicros();
        return even(terms)
                .at(
                        evenCurve.pricer(
                                timeMicros, timeMicros, Micros.of(terms.expiry()), terms.rate(), terms.dividendYield()),
                        null);
    }

    /** For a quote with no problem of its own. */
    Implied implied(ContractQuote quoted, double spot) {
        Contract contract = quoted.contract();
        Implied known = implied.get(contract.id());
        if (known != null
                && known.spot() == spot
                && known.quoted().quote().equals(quoted.quote())
                && known.quoted().contract().equals(contract)) {
            return known;
        }
        OptionValuer option = valuer(asQuoted(quoted), contract, spot);
        double mid = (quoted.bid() + quoted.ask()) / 2;
        double sigma = option.impliedSigma(mid).orElse(Double.NaN);
        OptionQuote.Problem problem = null;
        if (option.pricer().plain().expiry().tradingSeconds() == 0) {
            problem = OptionQuote.Problem.NO_TIME_LEFT;
        } else if (Double.isNaN(sigma)) {
            problem = mid < option.price() || mid <= option.deterministicPrice()
                    ? OptionQuote.Problem.BELOW_INTRINSIC
                    : OptionQuote.Problem.TOO_HIGH;
        }
        known = new Implied(quoted, spot, sigma, problem);
        implied.put(contract.id(), known);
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
        if (exDividend == null) {
            List<InstrumentAction> actions = start.actions();
            exDividend = new LatticeCache(new Start(
                    start.curve(),
                    actions.get(0).atMicros(),
                    Math.min(start.nightsFromMicros(), actions.get(0).atMicros()),
                    actions.subList(1, actions.size())));
        }
        return exDividend;
    }

    private ContractPricer pricer(VarianceCurve curve, ChainTerms terms) {
        long expiryMicros = Micros.of(terms.expiry());
        ExpiryPricer whole = curve.pricer(
                start.timeMicros(), start.nightsFromMicros(), expiryMicros, terms.rate(), terms.dividendYield());
        NavigableMap<Long, Double> dividends = terms.kind() == UnderlyingKind.FUTURE
                ? new TreeMap<>()
                : joined(cashUpTo(InstrumentAction.Type.DIVIDEND, expiryMicros));
        boolean needsPath =
                expiryMicros > start.timeMicros() && (terms.style() == ExerciseStyle.AMERICAN || !dividends.isEmpty());
        return new ContractPricer(
                new OptionLife(
                        whole.parameters(),
                        whole.expiry(),
                        terms.kind(),
                        needsPath ? milestones(curve, whole, expiryMicros, dividends) : List.of()),
                terms.style());
    }

    /** By time, the dividends of one kind for one unit as it trades today, before any split that lies between. */
    private NavigableMap<Long, Double> cashUpTo(InstrumentAction.Type kind, long expiryMicros) {
        NavigableMap<Long, Double> dividends = new TreeMap<>();
        double units = 1;
        for (InstrumentAction action : start.actions()) {
            if (action.atMicros() > expiryMicros) {
                break;
            }
            if (action.type() == InstrumentAction.Type.SPLIT) {
                units *= action.value();
            } else if (action.type() == kind) {
                dividends.merge(Math.max(action.atMicros(), start.timeMicros()), units * action.value(), Double::sum);
            }
        }
        return dividends;
    }

    /** The next dividend stays as it is, since exercise turns on it. Each later group is paid at the mean time of its cash. */
    private static NavigableMap<Long, Double> joined(NavigableMap<Long, Double> dividends) {
        if (dividends.size() <= MOST_DIVIDENDS) {
            return dividends;
        }
        List<Map.Entry<Long, Double>> all = List.copyOf(dividends.entrySet());
        NavigableMap<Long, Double> fewer = new TreeMap<>(dividends.headMap(dividends.firstKey(), true));
        int groupSize = (all.size() - 2) / (MOST_DIVIDENDS - 1) + 1;
        for (int first = 1; first < all.size(); first += groupSize) {
            long firstMicros = all.get(first).getKey();
            double cash = 0;
            double cashTimesMicros = 0;
            for (Map.Entry<Long, Double> dividend : all.subList(first, Math.min(all.size(), first + groupSize))) {
                cash += dividend.getValue();
                cashTimesMicros += dividend.getValue() * (dividend.getKey() - firstMicros);
            }
            fewer.merge(firstMicros + (long) (cashTimesMicros / cash), cash, Double::sum);
        }
        return fewer;
    }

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
                    share(Math.max(0, nights), allNights),
                    dividends.getOrDefault(timeMicros, 0.0)));
        }
        return milestones;
    }

    private static double tradingVariance(ExpiryPricer pricer) {
        return pricer.parameters().uncorrelated().returnVariance(pricer.expiry().tradingSeconds());
    }

    private static double share(double part, double whole) {
        return whole > 0 ? Math.min(1, part / whole) : 0;
    }
}
