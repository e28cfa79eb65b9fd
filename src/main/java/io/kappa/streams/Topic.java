package io.kappa.streams;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Variances;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** kappa's topics, each with the Java type of its records. */
public enum Topic {
    TICKS(Ticks.class),
    CONTRACTS(Contract.class),
    VARIANCES(Variances.class),
    CALIBRATIONS(Calibration.class),
    PRICES(OptionPrice.class),
    HEDGES(HedgeSignal.class),
    REJECTS(Reject.class),
    FORECASTS(Forecast.class),
    BOOK(BookEntry.class),
    SURFACES(Surface.class),
    PORTFOLIOS(Portfolio.class),
    ORDERS(Orders.class),
    SCHEMAS(String.class);

    public static final List<Topic> INPUTS = List.of(TICKS, CONTRACTS);
    public static final List<Topic> OUTPUTS =
            List.of(VARIANCES, CALIBRATIONS, PRICES, HEDGES, REJECTS, FORECASTS, BOOK, SURFACES, PORTFOLIOS, ORDERS);

    /** The compacted outputs in which a symbol's record replaces its last, and is deleted when the symbol leaves. */
    public static final List<Topic> LATEST_BY_SYMBOL = List.of(SURFACES, PORTFOLIOS, ORDERS);

    /** The topics whose records have a schema. */
    public static final List<Topic> TYPED =
            Stream.concat(INPUTS.stream(), OUTPUTS.stream()).toList();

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

    boolean isCompacted() {
        return this == BOOK || this == SCHEMAS || LATEST_BY_SYMBOL.contains(this);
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
