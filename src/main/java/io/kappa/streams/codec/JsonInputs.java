package io.kappa.streams.codec;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.streams.Topic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads input records that were sent as plain JSON, with the schemas' field names, into generic Avro records. From
 * there they are decoded like any other.
 */
final class JsonInputs {
    private static final Schema TICK = Schemas.of(Topic.TICKS);
    private static final Schema QUOTE = Schemas.whenPresent(TICK.getField("optionQuote"));
    private static final Schema BATCHED_QUOTE =
            Schemas.whenPresent(TICK.getField(QuoteWire.BATCH_FIELD)).getElementType();
    private static final Set<String> WITHDRAWAL_FIELDS = new RecordComponents<>(Withdrawal.class).names();

    private JsonInputs() {}

    /** Reads a record of the ticks topic. Unknown fields are ignored, since a feed may carry sizes and venues. */
    static GenericRecord tick(byte[] value) {
        JsonFields json = JsonFields.parse(value);
        try {
            GenericRecord fill = json.has("tradeFill") ? fill(json) : null;
            boolean clock = json.flag("clock");
            GenericRecord batch = json.has("batch") ? batch(json.object("batch")) : null;
            GenericRecord action =
                    json.has("instrumentAction") ? action(json.object("instrumentAction"), json.time("time")) : null;
            GenericRecord quote = json.has("optionQuote") ? quote(json.object("optionQuote"), QUOTE) : null;
            List<GenericRecord> quotes = json.has(QuoteWire.BATCH_FIELD) ? quotes(json) : null;
            boolean hasOtherInput = clock || ObjectUtils.anyNotNull(batch, action, quote, quotes, fill);
            Double price = json.has("price") || !hasOtherInput ? json.number("price") : null;
            GenericRecord tick = new GenericData.Record(TICK);
            tick.put("symbol", SymbolInput.checked(json.text("symbol")));
            tick.put("time", Micros.of(json.time("time")));
            tick.put("price", price);
            tick.put("batch", batch);
            tick.put("clock", clock);
            tick.put("confirmed", json.object().path("confirmed").booleanValue());
            tick.put("instrumentAction", action);
            tick.put("optionQuote", quote);
            tick.put("tradeFill", fill);
            tick.put(QuoteWire.BATCH_FIELD, quotes);
            tick.put("historyId", json.has("historyId") ? json.wholeNumber("historyId") : null);
            return tick;
        } catch (IllegalArgumentException e) {
            throw BadRecordException.undecodable(
                    "In this JSON tick, " + e.getMessage() + ". A tick has a symbol, a time and a price.");
        }
    }

    /**
     * Reads a record of the contracts topic. Unknown fields are refused, since a misspelt rate or position would
     * silently be 0.
     */
    static GenericRecord contract(byte[] value) {
        JsonFields json = JsonFields.parse(value);
        try {
            json.object().fieldNames().forEachRemaining(name -> requireField(ContractMapping.SCHEMA, name));
            boolean withdrawn = json.flag(ContractMapping.WITHDRAWN);
            GenericRecordBuilder record = new GenericRecordBuilder(ContractMapping.SCHEMA);
            if (withdrawn) {
                ContractMapping.WITHDRAWAL_FILLERS.forEach(record::set);
            }
            for (Schema.Field field : ContractMapping.SCHEMA.getFields()) {
                boolean counts = !withdrawn || WITHDRAWAL_FIELDS.contains(field.name());
                if (counts && (json.has(field.name()) || !field.hasDefaultValue())) {
                    record.set(field, value(json, field.name(), Schemas.whenPresent(field)));
                }
            }
            return record.build();
        } catch (IllegalArgumentException e) {
            throw ContractMapping.invalid(
                    json.object().path("id").asText(),
                    json.object().path("underlying").asText(),
                    e.getMessage());
        }
    }

    /** The record's fields as plain values, which written as JSON read back as the same record. */
    static Map<String, @Nullable Object> fields(GenericRecord record) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (Schema.Field field : record.getSchema().getFields()) {
            Object value = record.get(field.pos());
            boolean isUnsizedEvent = field.name().equals("value") && value instanceof Double size && size.isNaN();
            fields.put(field.name(), isUnsizedEvent ? null : plain(value, Schemas.whenPresent(field)));
        }
        return fields;
    }

    private static @Nullable Object plain(@Nullable Object value, Schema type) {
        if (value instanceof GenericRecord nested) {
            return fields(nested);
        }
        if (value instanceof List<?> items) {
            return items.stream()
                    .map(item -> plain(item, type.getElementType()))
                    .toList();
        }
        if (value instanceof Long micros && type.getLogicalType() != null) {
            return Micros.toInstant(micros);
        }
        return value instanceof CharSequence || value instanceof GenericEnumSymbol ? value.toString() : value;
    }

    private static GenericRecord batch(JsonFields json) {
        GenericRecord batch = new GenericData.Record(Schemas.whenPresent(TICK.getField("batch")));
        batch.put("stepsMicros", json.wholeNumbers("stepsMicros"));
        batch.put("prices", json.numbers("prices"));
        return batch;
    }

    private static List<GenericRecord> quotes(JsonFields tick) {
        List<GenericRecord> quotes = new ArrayList<>();
        for (JsonFields json : tick.objects(QuoteWire.BATCH_FIELD)) {
            GenericRecord quote = quote(json, BATCHED_QUOTE);
            quote.put("afterMicros", json.has("afterMicros") ? json.wholeNumber("afterMicros") : 0L);
            quotes.add(quote);
            // The likeliest slip would silently give every quote the record's time.
            if (json.has("time")) {
                throw new IllegalArgumentException("a quote in a batch has afterMicros, and no time of its own");
            }
        }
        return quotes;
    }

    private static GenericRecord quote(JsonFields json, Schema schema) {
        GenericRecord quote = new GenericData.Record(schema);
        quote.put("contractId", json.text("contractId"));
        List.of("bid", "ask").forEach(side -> quote.put(side, json.has(side) ? json.number(side) : null));
        return quote;
    }

    /** Unknown fields are refused, since a misspelt contractId would silently make it a trade in the underlying. */
    private static GenericRecord fill(JsonFields tick) {
        JsonFields json = tick.object("tradeFill");
        GenericRecord fill = new GenericData.Record(Schemas.whenPresent(TICK.getField("tradeFill")));
        try {
            json.object().fieldNames().forEachRemaining(name -> requireField(fill.getSchema(), name));
            // Checked here too, so that the reject names the fill.
            tick.time("time");
            double quantity = json.number("quantity");
            fill.put("id", json.text("id"));
            fill.put("contractId", json.has("contractId") ? json.text("contractId") : null);
            fill.put("quantity", quantity);
            fill.put("price", quantity == 0 && !json.has("price") ? 0.0 : json.number("price"));
            fill.put("fee", json.has("fee") ? json.number("fee") : 0.0);
            return fill;
        } catch (IllegalArgumentException e) {
            throw BadRecordException.invalidFill(
                    tick.text("symbol"), json.object().path("id").asText(), e.getMessage());
        }
    }

    /** A reset goes back to the record's own time unless it names another. */
    private static GenericRecord action(JsonFields json, Instant time) {
        GenericRecord action = new GenericData.Record(Schemas.whenPresent(TICK.getField("instrumentAction")));
        Schema types = action.getSchema().getField("type").schema();
        String type = json.text("type").toUpperCase(Locale.ROOT);
        if (!types.hasEnumSymbol(type)) {
            throw new IllegalArgumentException(
                    "an action's type must be one of " + types.getEnumSymbols() + ", was " + type);
        }
        action.put("type", new GenericData.EnumSymbol(types, type));
        action.put("at", Micros.of(type.equals("RESET") && !json.has("at") ? time : json.time("at")));
        action.put(
                "value",
                switch (type) {
                    case "RESET", "ROLL" -> 0.0;
                    case "EVENT" -> json.has("value") ? json.number("value") : Double.NaN;
                    default -> json.number("value");
                });
        return action;
    }

    private static Object value(JsonFields json, String name, Schema type) {
        return switch (type.getType()) {
            case STRING -> json.text(name);
            case DOUBLE -> json.number(name);
            case BOOLEAN -> json.flag(name);
            case LONG -> Micros.of(json.time(name));
            case ENUM ->
                new GenericData.EnumSymbol(type, constant(name, json.text(name)).name());
            default -> throw new IllegalStateException(name + " has no JSON form");
        };
    }

    private static Enum<?> constant(String name, String text) {
        return switch (name) {
            case "style" -> Checks.oneOf(name, text, ExerciseStyle.values());
            case "underlyingKind" -> Checks.oneOf(name, text, UnderlyingKind.values());
            default -> optionType(text);
        };
    }

    private static OptionType optionType(String text) {
        return Checks.optionType(text)
                .orElseThrow(() -> new IllegalArgumentException("type must be call or put, was \"" + text + "\""));
    }

    private static void requireField(Schema schema, String name) {
        if (schema.getField(name) == null) {
            throw new IllegalArgumentException("\"" + name + "\" is not one of the fields "
                    + schema.getFields().stream().map(Schema.Field::name).toList());
        }
    }
}
