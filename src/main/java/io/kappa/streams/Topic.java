package io.kappa.streams;

import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Variances;
import java.util.List;
import java.util.Locale;

/** kappa's topics, each with the Java type of its records. */
public enum Topic {
    TICKS(Ticks.class),
    CONTRACTS(Contract.class),
    VARIANCES(Variances.class),
    CALIBRATIONS(Calibration.class),
    PRICES(OptionPrice.class),
    HEDGES(HedgeSignal.class),
    REJECTS(Reject.class),
    FORECASTS(Forecast.class);

    public static final List<Topic> INPUTS = List.of(TICKS, CONTRACTS);
    public static final List<Topic> OUTPUTS = List.of(VARIANCES, CALIBRATIONS, PRICES, HEDGES, REJECTS, FORECASTS);

    private final String shortName = name().toLowerCase(Locale.ROOT);

    private final Class<?> type;

    Topic(Class<?> type) {
        this.type = type;
    }

    /** The topic that an output belongs on. */
    public static Topic of(Publication output) {
        for (Topic topic : OUTPUTS) {
            if (topic.type == output.getClass()) {
                return topic;
            }
        }
        throw new IllegalArgumentException("no topic takes a " + output.getClass());
    }

    public Class<?> type() {
        return type;
    }

    /** The topic's full name. */
    public String under(String prefix) {
        return prefix + "." + shortName;
    }

    @Override
    public String toString() {
        return shortName;
    }
}
