package io.kappa.config;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.PricingSettings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The values that are set for all symbols, or for one. */
final class Scope {
    private final Map<Key<?>, Value> values = new HashMap<>();

    record Value(Object parsed, Assignment origin) {}

    /** Of two values for a key, the stronger source's is kept; within a source, the later. */
    void put(Key<?> key, Value value) {
        values.merge(
                key,
                value,
                (old, given) -> old.origin().source().compareTo(given.origin().source()) > 0 ? old : given);
    }

    /** A scope with the values of both, where the stronger source wins. */
    Scope joinedWith(Scope other) {
        Scope joined = new Scope();
        values.forEach(joined::put);
        other.values.forEach(joined::put);
        return joined;
    }

    /** A scope that takes from the general one only what this one leaves unset. */
    Scope over(Scope general) {
        Scope layered = new Scope();
        layered.values.putAll(general.values);
        layered.values.putAll(values);
        return layered;
    }

    Optional<Assignment> originOf(Key<?> key) {
        return Optional.ofNullable(values.get(key)).map(Value::origin);
    }

    @SuppressWarnings("unchecked") // A key's value is only ever made by that key's parser.
    <T> Optional<T> find(Key<T> key) {
        return Optional.ofNullable(values.get(key))
                .map(value -> (T) value.parsed())
                .or(() -> defaultText(key).map(text -> key.parse(text, Path.of(""))));
    }

    private Optional<String> defaultText(Key<?> key) {
        return key.equals(Key.PRESET) ? key.defaultText() : get(Key.PRESET).defaultText(key);
    }

    <T> T get(Key<T> key) {
        return find(key).orElseThrow(() -> new IllegalArgumentException(key + " has no default"));
    }

    InstrumentSettings instrument() {
        TradingCalendar calendar = get(Key.CALENDAR);
        double tauSeconds = Micros.toSeconds(Micros.of(get(Key.STARTING_TAU)));
        ModelParameters starting = find(Key.STARTING_SIGMA)
                .map(sigma -> ModelParameters.ofAnnual(sigma, tauSeconds, calendar.tradingSecondsPerYear()))
                .orElse(null);
        return new InstrumentSettings(
                calendar,
                new CalibrationSettings(
                        get(Key.WINDOW),
                        get(Key.INTERVAL),
                        get(Key.OUTAGE),
                        get(Key.LATENESS),
                        get(Key.JUMP_DEVIATIONS),
                        get(Key.WEIGHTS),
                        get(Key.WINDOW_FADE)),
                new PricingSettings(
                        get(Key.CONFLATION),
                        get(Key.HEDGE_THRESHOLD),
                        get(Key.OVERNIGHT),
                        starting,
                        get(Key.VOLATILITY),
                        get(Key.HEDGE_BASIS),
                        get(Key.BOOK_INTERVAL),
                        get(Key.PREMIUM_UNIT),
                        get(Key.TAILS),
                        get(Key.SHARED_LATTICES)),
                new HedgingSettings(
                        get(Key.HEDGING),
                        get(Key.HEDGE_WITH),
                        get(Key.RISK_PRICE),
                        get(Key.RISK_LIMIT),
                        get(Key.SHARE_COST),
                        get(Key.ORDER_FILLS)));
    }
}
