package io.kappa.web;

import io.kappa.calendar.Calendars;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.LagVariance;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Variances;
import io.kappa.pipeline.fields.RecordComponents;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Output records with round figures: sigma is 20% a year, tau is 120 s and the spot is 100. Times are minutes from an open. */
public final class SampleOutputs {
    public static final List<String> AWKWARD_SYMBOLS =
            List.of("BRK/B", "..", "a%2Fb", "^GSPC", "</script><b>", "M&M +1#?", "'\"\\", "上证指数");

    public static final double SIGMA = 0.2;
    public static final double TAU_SECONDS = 120;
    public static final double SIGMA_PER_SQRT_SECOND = SIGMA / Math.sqrt(252 * 390 * 60);

    public static final Function<String, InstrumentSettings> SETTINGS =
            symbol -> InstrumentSettings.defaults(Calendars.named("nyse"));

    private static final Instant OPEN = Instant.parse("1993-05-03T13:30:00Z");
    private static final Instant EXPIRY = Instant.parse("1993-06-18T20:00:00Z");

    private static final RecordComponents<OptionPrice> PRICE = new RecordComponents<>(OptionPrice.class);
    private static final RecordComponents<BookEntry> ENTRY = new RecordComponents<>(BookEntry.class);

    private SampleOutputs() {}

    public static Instant at(int minute) {
        return OPEN.plus(Duration.ofMinutes(minute));
    }

    /** Exactly the model's variances, at these lags. */
    public static Variances variances(String symbol, double... lagsSeconds) {
        List<LagVariance> lags = DoubleStream.of(lagsSeconds)
                .mapToObj(t -> new LagVariance(t, kappa(t), 1000))
                .toList();
        return new Variances(symbol, at(0), lags, null);
    }

    public static double kappa(double t) {
        return Math.pow(SIGMA_PER_SQRT_SECOND, 2) * (t - TAU_SECONDS * (1 - Math.exp(-t / TAU_SECONDS)));
    }

    public static Calibration correlated(String symbol, int minute) {
        return new Calibration(
                symbol,
                at(minute),
                CalibrationStatus.CORRELATED,
                SIGMA,
                SIGMA_PER_SQRT_SECOND,
                TAU_SECONDS,
                0.0,
                0.18,
                0.22,
                100.0,
                150.0,
                0.02,
                null,
                null,
                100.0,
                at(minute),
                1000,
                0,
                Map.of());
    }

    public static Calibration warmingUp(String symbol, long accepted, long outsideHours) {
        return new Calibration(
                symbol,
                at(0),
                CalibrationStatus.WARMING_UP,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                accepted,
                0,
                Map.of("OUTSIDE_HOURS", outsideHours));
    }

    public static OptionPrice price(String symbol, String id, int minute, double position) {
        return price(symbol, id, minute, position, ContractState.LIVE, false);
    }

    /** Worth 3, or 3.25 by Black-Scholes, with a delta of 0.5. The spot is 101. */
    public static OptionPrice price(
            String symbol, String id, int minute, double position, ContractState state, boolean provisional) {
        return new OptionPrice(
                id,
                symbol,
                at(minute),
                state,
                OptionType.CALL,
                100,
                EXPIRY,
                position,
                101,
                at(minute),
                3,
                3.25,
                0.5,
                0.04,
                0.125,
                -0.03,
                0.06,
                -1e-6,
                SIGMA_PER_SQRT_SECOND,
                TAU_SECONDS,
                700_000,
                0,
                at(minute),
                provisional);
    }

    /** The book's entry that goes with a price. */
    public static BookEntry entry(OptionPrice price) {

        Map<String, Object> more = new HashMap<>(Map.of(
                "stale",
                false,
                "warnings",
                List.of(),
                "hedgeStrike",
                90.0,
                "hedgeExpiry",
                EXPIRY,
                "targetQuantity",
                0.0,
                "value",
                price.position() * price.price(),
                "sigma",
                SIGMA));
        more.putAll(Map.of(
                "style",
                ExerciseStyle.EUROPEAN,
                "underlyingKind",
                UnderlyingKind.SPOT,
                "multiplier",
                1.0,
                "exerciseNow",
                false,
                "fromSmile",
                false,
                "source",
                Forecast.Source.CONSTANT));
        return ENTRY.create(
                name -> PRICE.names().contains(name) ? PRICE.accessor(name).apply(price) : more.get(name));
    }

    /** A copy of an entry with other values, given as pairs of a field's name and its value. */
    public static BookEntry with(BookEntry entry, Object... namesAndValues) {
        BookEntry changed = entry;
        for (int i = 0; i < namesAndValues.length; i += 2) {
            changed = ENTRY.with(changed, (String) namesAndValues[i], namesAndValues[i + 1]);
        }
        return changed;
    }

    /** For one option sold, with a secondary option worth 10. */
    public static HedgeSignal signal(
            String symbol, String id, int minute, HedgeSignal.Reason reason, double psi, double trade) {
        return new HedgeSignal(
                id,
                symbol,
                at(minute),
                reason,
                -1,
                101,
                psi,
                3 - 10 * psi,
                0.5,
                90,
                EXPIRY,
                10,
                10 * psi,
                50.5,
                psi,
                trade,
                false);
    }
}
