package io.kappa.pipeline;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.engine.OptionEngine;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.VelocityStage;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** The engine without the stages that clean and learn from ticks, driven by hand in New York time. */
final class Desk {
    static final String SYMBOL = "XYZ";
    static final double SECONDS_PER_YEAR = 252 * 390 * 60;
    static final ModelParameters MODEL = ModelParameters.ofAnnual(0.3, 600, SECONDS_PER_YEAR);

    private final OptionEngine options;
    private final List<Publication> published = new ArrayList<>();

    /** Prices from the first tick on, with {@link #MODEL}. */
    Desk() {
        this(new PricingSettings(Duration.ofMillis(250), 0.01, false, MODEL));
    }

    Desk(PricingSettings pricing) {
        InstrumentSettings settings =
                new InstrumentSettings(Calendars.named("nyse"), CalibrationSettings.DEFAULTS, pricing);
        options = new OptionEngine(
                SYMBOL, settings, new ForecastStage(settings), new VelocityStage(settings), List::of, published::add);
    }

    /** A time in March 2026, such as {@code 02T10:00}. The 2nd is a Monday, and the clocks change on the 8th. */
    static Instant at(String dayAndTime) {
        return LocalDateTime.parse("2026-03-" + dayAndTime)
                .atZone(ZoneId.of("America/New_York"))
                .toInstant();
    }

    static Contract call(String id, double strike, String expiry, double position) {
        return new Contract(id, SYMBOL, OptionType.CALL, strike, at(expiry), 0.05, 0.02, position, null, null, null);
    }

    Desk tick(String time, double spot) {
        options.onTicks(Ticks.of(Micros.of(at(time)), spot));
        return this;
    }

    Desk clock(String time) {
        options.advanceTo(Micros.of(at(time)));
        return this;
    }

    Desk send(ContractChange change) {
        options.onChange(change);
        return this;
    }

    Desk send(Calibration calibration) {
        options.advanceTo(Micros.of(calibration.time()));
        options.onCalibration(calibration);
        return this;
    }

    Desk silence() {
        options.priceHeldTick();
        return this;
    }

    List<OptionPrice> prices() {
        return all(OptionPrice.class);
    }

    OptionPrice lastPrice() {
        return prices().get(prices().size() - 1);
    }

    List<HedgeSignal> signals() {
        return all(HedgeSignal.class);
    }

    List<Reject> rejects() {
        return all(Reject.class);
    }

    private <T> List<T> all(Class<T> kind) {
        return published.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
