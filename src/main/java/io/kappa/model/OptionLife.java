package io.kappa.model;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the time to an expiry passes. A European option without cash dividends needs only its totals.
 *
 * @param expiry for a future, its yield is taken to be its rate
 * @param milestones in the order of time, none after the expiry. Between two, all clocks run evenly.
 */
public record OptionLife(ModelParameters parameters, Expiry expiry, UnderlyingKind kind, List<Milestone> milestones) {
    private static final int EVEN_PIECES = 32;

    /** Kappa is taken to be straight within each. */
    private static final int PIECES_WITH_TAU = 256;

    /**
     * A moment on the way. Each share is of the whole life's, and has passed by then.
     *
     * @param varianceShare of the variance in trading hours, before tau's correction
     * @param dividend the cash that goes ex at this moment
     */
    public record Milestone(
            double years, double tradingShare, double varianceShare, double extraVarianceShare, double dividend) {}

    public OptionLife {
        milestones = List.copyOf(milestones);
        if (kind == UnderlyingKind.FUTURE) {
            expiry = new Expiry(
                    expiry.tradingSeconds(), expiry.years(), expiry.rate(), expiry.rate(), expiry.extraVariance());
        }
    }

    /** A life in which all clocks run evenly. Dividends after the expiry play no part, nor do any on a future. */
    public static OptionLife even(
            ModelParameters parameters, Expiry expiry, UnderlyingKind kind, List<CashDividend> dividends) {
        double years = expiry.years();
        int count = parameters.tauSeconds() > 0 ? PIECES_WITH_TAU : EVEN_PIECES;
        Stream<CashDividend> pieces =
                IntStream.range(1, count).mapToObj(piece -> new CashDividend(years * piece / count, 0));
        List<Milestone> milestones = Stream.concat(
                        pieces, kind == UnderlyingKind.FUTURE ? Stream.empty() : dividends.stream())
                .filter(moment -> years > 0 && moment.years() <= years)
                .sorted(Comparator.comparingDouble(CashDividend::years))
                .map(moment -> {
                    double share = moment.years() / years;
                    return new Milestone(moment.years(), share, share, share, moment.amount());
                })
                .toList();
        return new OptionLife(parameters, expiry, kind, milestones);
    }

    public OptionLife with(ModelParameters other) {
        return new OptionLife(other, expiry, kind, milestones);
    }

    OptionLife withRate(double rate) {
        return new OptionLife(
                parameters,
                new Expiry(expiry.tradingSeconds(), expiry.years(), rate, expiry.yield(), expiry.extraVariance()),
                kind,
                milestones);
    }

    /** By how much the dividends lower the forward price. */
    double forwardDividends() {
        double sum = 0;
        for (Milestone moment : milestones) {
            sum += moment.dividend() == 0
                    ? 0
                    : moment.dividend()
                            * Math.exp((expiry.rate() - expiry.yield()) * (expiry.years() - moment.years()));
        }
        return sum;
    }
}
