package io.kappa.web.fit;

import io.kappa.web.page.Axis;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.InstrumentSummary;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Sigma, tau and the spot over time. */
public final class HistoryPlots {
    private static final String NO_FIT = "There has been no usable fit yet.";

    private HistoryPlots() {}

    public static Plot sigma(List<FitPoint> history) {
        double[] sigma = values(history, FitPoint::sigma);
        double[] high = values(history, FitPoint::sigmaHigh);
        Axis y = capped(Axis.linear("Annual volatility σ").percent().from(0), sigma, high);
        return new Plot("σ over time", timeAxis(history), y)
                .whenEmpty(NO_FIT)
                .line("σ", indices(history), sigma)
                .band("95% interval", indices(history), values(history, FitPoint::sigmaLow), high);
    }

    public static Plot tau(List<FitPoint> history) {
        double[] tau = values(history, FitPoint::tauSeconds);
        double[] high = values(history, FitPoint::tauHighSeconds);
        Axis y = capped(Axis.linear("Correlation time τ, in seconds").from(0), tau, high);
        Plot plot = new Plot("τ over time", timeAxis(history), y);
        if (largest(tau) == 0 && Arrays.stream(tau).anyMatch(Double::isFinite)) {
            return plot.whenEmpty("No correlation has shown, so τ has been 0 throughout.");
        }
        return plot.caption("τ is 0 while no correlation shows.")
                .whenEmpty(NO_FIT)
                .line("τ", indices(history), tau)
                .band("95% interval", indices(history), values(history, FitPoint::tauLowSeconds), high);
    }

    static Plot fairSpot(List<InstrumentSummary.SpotPoint> spots) {
        return new Plot(
                        "Spot and fair spot",
                        eventTimeAxis(spots.stream()
                                .map(InstrumentSummary.SpotPoint::time)
                                .toList()),
                        Axis.linear("Price"))
                .caption("The fair spot is where the price is heading. A lagging index cannot be traded at its spot.")
                .line("Spot", indices(spots), values(spots, InstrumentSummary.SpotPoint::spot))
                .line("Fair spot", indices(spots), values(spots, InstrumentSummary.SpotPoint::fairSpot));
    }

    /** An axis whose values are the {@link #indices} of these times. */
    public static Axis eventTimeAxis(List<Instant> times) {
        return Axis.times("Event time (UTC), gaps closed up", times);
    }

    public static double[] indices(List<?> history) {
        return IntStream.range(0, history.size()).asDoubleStream().toArray();
    }

    public static <T> double[] values(List<T> history, ToDoubleFunction<T> value) {
        return history.stream().mapToDouble(value).toArray();
    }

    private static Axis timeAxis(List<FitPoint> history) {
        return eventTimeAxis(history.stream().map(FitPoint::time).toList());
    }

    /** The first intervals can be vast. They run off the plot, rather than flatten the estimates. */
    private static Axis capped(Axis axis, double[] estimates, double[] highs) {
        double[] laterHighs = Arrays.copyOfRange(highs, highs.length / 2, highs.length);
        double cap = Math.max(1.5, Math.min(3, 1.05 * largest(laterHighs) / largest(estimates))) * largest(estimates);
        return cap > 0 && largest(highs) > cap ? axis.to(cap) : axis;
    }

    private static double largest(double[] values) {
        return Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
    }
}
