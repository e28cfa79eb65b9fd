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

/** Between the contracts topic's record and a contract or its withdrawal. */
final class ContractMapping {
    static final Schema SCHEMA = Schemas.of(Topic.CONTRACTS);
    static final String WITHDRAWN = "withdrawn";

    private static final RecordMapping<Contract> CONTRACT = new RecordMapping<>(Contract.class, SCHEMA);

    /** A withdrawal's mark, and placeholders for the terms that have no default. */
    static final Map<String, Object> WITHDRAWALS_REST = Map.of(
            WITHDRAWN,
            true,
            "type",
            new GenericData.EnumSymbol(SCHEMA.getField("type").schema(), "CALL"),
            "strike",
            0.0,
            "expiry",
            0L);

    private static final RecordMapping<Contract> RELEASED_CONTRACT =
            new RecordMapping<>(Contract.class, Schemas.RELEASED_CONTRACTS);
    private static final RecordMapping<Withdrawal> WITHDRAWAL =
            new RecordMapping<>(Withdrawal.class, Schemas.RELEASED_CONTRACTS, WITHDRAWALS_REST);

    private ContractMapping() {}

    /** Whether {@link #write} uses the schema of release 1.0.0. */
    static boolean fitsReleased(ContractChange change) {
        return !(change instanceof Contract contract)
                || (contract.style() == ExerciseStyle.EUROPEAN
                        && contract.multiplier() == 1
                        && contract.underlyingKind() == UnderlyingKind.SPOT
                        && contract.sigma() == null);
    }

    static void write(ContractChange change, Encoder out) throws IOException {
        (change instanceof Withdrawal ? WITHDRAWAL : fitsReleased(change) ? RELEASED_CONTRACT : CONTRACT)
                .write(change, out);
    }

    static ContractChange fromAvro(GenericRecord record) {

        try {
            return (record.get(WITHDRAWN).equals(true) ? WITHDRAWAL : CONTRACT).fromAvro(record);
        } catch (IllegalArgumentException e) {
            throw invalid(record.get("id").toString(), record.get("underlying").toString(), e.getMessage());
        }
    }

    static BadRecordException invalid(String id, String underlying, @Nullable String cause) {
        return new BadRecordException(
                RejectReason.INVALID_CONTRACT,
                "Contract \"" + id + "\": " + cause + ". Correct it and send it again.",
                underlying.length() <= Checks.MAX_NAME_LENGTH ? underlying : null);
    }
}
