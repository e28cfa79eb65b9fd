package io.kappa.streams.codec;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.streams.Topic;
import java.io.IOException;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Converts between a record of the contracts topic and a {@link Contract} or a {@link Withdrawal}. */
final class ContractMapping {
    static final Schema SCHEMA = Schemas.of(Topic.CONTRACTS);
    static final String WITHDRAWN = "withdrawn";

    private static final RecordWriter<Contract> CONTRACT = new RecordWriter<>(Contract.class, SCHEMA);

    /**
     * The fields that a withdrawal's record needs beyond its own: the flag, and placeholders for the terms that have no
     * default.
     */
    static final Map<String, Object> WITHDRAWAL_FILLERS = Map.of(
            WITHDRAWN,
            true,
            "type",
            new GenericData.EnumSymbol(SCHEMA.getField("type").schema(), "CALL"),
            "strike",
            0.0,
            "expiry",
            0L);

    private static final RecordWriter<Contract> CONTRACT_1_0_0 =
            new RecordWriter<>(Contract.class, Schemas.CONTRACTS_1_0_0);
    private static final RecordWriter<Contract> CONTRACT_1_1_0 =
            new RecordWriter<>(Contract.class, Schemas.CONTRACTS_1_1_0);
    private static final RecordWriter<Withdrawal> WITHDRAWAL =
            new RecordWriter<>(Withdrawal.class, Schemas.CONTRACTS_1_0_0, WITHDRAWAL_FILLERS);

    private static final RecordReader<Contract> CONTRACT_READER = new RecordReader<>(Contract.class, SCHEMA);
    private static final RecordReader<Withdrawal> WITHDRAWAL_READER = new RecordReader<>(Withdrawal.class, SCHEMA);

    private ContractMapping() {}

    /** The earliest schema that holds all of this change, so that every release that can honour it can read it. */
    static Schema schemaFor(ContractChange change) {
        return mappingFor(change).schema();
    }

    /** Writes in the schema that {@link #schemaFor} gives. */
    static void write(ContractChange change, Encoder out) throws IOException {
        mappingFor(change).write(change, out);
    }

    private static RecordWriter<?> mappingFor(ContractChange change) {
        if (!(change instanceof Contract contract)) {
            return WITHDRAWAL;
        }
        if (contract.volatility() != null) {
            return CONTRACT;
        }
        boolean hasFirstTermsOnly = contract.style() == ExerciseStyle.EUROPEAN
                && contract.multiplier() == 1
                && contract.underlyingKind() == UnderlyingKind.SPOT
                && contract.sigma() == null;
        return hasFirstTermsOnly ? CONTRACT_1_0_0 : CONTRACT_1_1_0;
    }

    /** {@code codec} is that of today's schema, which the record is in. */
    static ContractChange fromAvro(GenericRecord record, AvroCodec codec) {
        return codec.reread(record, in -> {
            try {
                return (record.get(WITHDRAWN).equals(true) ? WITHDRAWAL_READER : CONTRACT_READER).read(in);
            } catch (IllegalArgumentException e) {
                throw invalid(
                        record.get("id").toString(), record.get("underlying").toString(), e.getMessage());
            }
        });
    }

    static BadRecordException invalid(String id, String underlying, @Nullable String cause) {
        return new BadRecordException(
                RejectReason.INVALID_CONTRACT,
                "Contract \"" + id + "\": " + cause + ". Correct it and send it again.",
                underlying.length() <= Checks.MAX_NAME_LENGTH ? underlying : null);
    }
}
