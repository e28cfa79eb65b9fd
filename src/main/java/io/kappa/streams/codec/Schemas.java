package io.kappa.streams.codec;

import io.kappa.avro.BookRecord;
import io.kappa.avro.CalibrationRecord;
import io.kappa.avro.ContractRecord;
import io.kappa.avro.ForecastRecord;
import io.kappa.avro.HedgeRecord;
import io.kappa.avro.PriceRecord;
import io.kappa.avro.RejectRecord;
import io.kappa.avro.TickRecord;
import io.kappa.avro.VariancesRecord;
import io.kappa.streams.Topic;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The schemas that kappa can read without a registry. When one changes, its released form must stay in the list. */
final class Schemas {
    /** Ordinary ticks are still written in this, so that those who read them by its fingerprint can go on. */
    static final Schema RELEASED_TICKS = released("1.0.0/ticks.avsc");

    /** Likewise for the contracts that have none of the later terms. */
    static final Schema RELEASED_CONTRACTS = released("1.0.0/contracts.avsc");

    /** Likewise for quotes, history, and the actions that release 1.1.0 knew. */
    static final Schema TICKS_WITH_QUOTES = released("1.1.0/ticks.avsc");

    static final List<Schema> ALL = Stream.concat(
                    Stream.of(RELEASED_TICKS, RELEASED_CONTRACTS, TICKS_WITH_QUOTES),
                    Topic.TYPED.stream().map(Schemas::of))
            .toList();

    private Schemas() {}

    static Schema of(Topic topic) {
        return switch (topic) {
            case TICKS -> TickRecord.getClassSchema();
            case CONTRACTS -> ContractRecord.getClassSchema();
            case VARIANCES -> VariancesRecord.getClassSchema();
            case CALIBRATIONS -> CalibrationRecord.getClassSchema();
            case PRICES -> PriceRecord.getClassSchema();
            case HEDGES -> HedgeRecord.getClassSchema();
            case FORECASTS -> ForecastRecord.getClassSchema();
            case BOOK -> BookRecord.getClassSchema();
            case SCHEMAS -> throw new IllegalArgumentException("schemas are plain text");
            case REJECTS -> RejectRecord.getClassSchema();
        };
    }

    private static Schema released(String name) {
        try (InputStream text = Objects.requireNonNull(Schemas.class.getResourceAsStream(name), name)) {
            return new Schema.Parser().parse(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A field's type, without the null of an optional one. */
    static Schema whenPresent(Schema.Field field) {
        return field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
    }
}
