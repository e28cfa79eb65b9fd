package io.kappa.simulation;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.engine.Observation;
import java.util.ArrayList;
import java.util.List;

/**
 * What the engine knew of one instrument at each calibration, from the first that it could price with. {@link #add} the
 * engine's observations, and then give it to a {@link TickBacktest}.
 */
public final class MarketHistory {
    private final String symbol;
    private final TradingCalendar calendar;
    private final List<Observation> observations = new ArrayList<>();

    public MarketHistory(String symbol, TradingCalendar calendar) {
        this.symbol = symbol;
        this.calendar = calendar;
    }

    public String symbol() {
        return symbol;
    }

    public TradingCalendar calendar() {
        return calendar;
    }

    /** Whether there was ever a calibration to price with. */
    public boolean isCalibrated() {
        return !observations.isEmpty();
    }

    List<Observation> observations() {
        return observations;
    }

    public void add(Observation observation) {
        if (observation.curve() != null) {
            observations.add(observation);
        }
    }
}
