package io.kappa.streams.codec;

import io.kappa.avro.CalibrationRecord;
import io.kappa.avro.ContractRecord;
import io.kappa.avro.ForecastRecord;
import io.kappa.avro.HedgeRecord;
import io.kappa.avro.PriceRecord;
import io.kappa.avro.RejectRecord;
import io.kappa.avro.TickRecord;
import io.kappa.avro.VariancesRecord;
import io.kappa.streams.Topic;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.Schema;

/** The schemas that kappa can read without a registry. When one changes, its released form must stay in the list. */
final class Schemas {
    static final List<Schema> ALL =
            Arrays.stream(Topic.values()).map(Schemas::of).toList();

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
            case REJECTS -> RejectRecord.getClassSchema();
        };
    }

    /** A field's type, without the null of an optional one. */
    static Schema whenPresent(Schema.Field field) {
        return field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
    }
}
