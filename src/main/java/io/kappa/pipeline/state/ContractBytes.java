package io.kappa.pipeline.state;

import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.RecordComponents;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stored layout of a contract or a withdrawal. A contract's terms are stored under their names, so a new one needs no
 * change here: where the state lacks it, it has the value that {@link Contract#of} gives it.
 */
public final class ContractBytes {
    /** The first version of the price stage that stored each term with its name, as is still done. */
    public static final int WITH_NAMES = 2;

    private static final RecordComponents<Contract> CONTRACT = new RecordComponents<>(Contract.class);
    private static final Contract DEFAULTS = Contract.of("-", "-", OptionType.CALL, 1, Instant.EPOCH);
    private static final List<String> TERMS = CONTRACT.names().stream()
            .filter(name -> !Set.of("id", "underlying", "effectiveFrom").contains(name))
            .toList();

    /** Version 1 of the price and hedge stages stored these, without their names. */
    private static final List<String> UNNAMED_TERMS =
            List.of("type", "strike", "expiry", "rate", "yield", "position", "hedgeStrike", "hedgeExpiry");

    private ContractBytes() {}

    public static void put(ByteBuffer out, ContractChange change) {
        StateBytes.putText(out, change.id());
        StateBytes.putText(out, change.underlying());
        StateBytes.putTime(out, change.effectiveFrom());
        StateBytes.putFlag(out, change instanceof Withdrawal);
        if (change instanceof Contract contract) {
            out.put((byte) TERMS.size());
            for (String name : TERMS) {
                StateBytes.putText(out, name);
                putTerm(
                        out,
                        CONTRACT.named(name).getType(),
                        CONTRACT.accessor(name).apply(contract));
            }
        }
    }

    public static ContractChange read(int version, ByteBuffer in) {
        Withdrawal identity = new Withdrawal(StateBytes.text(in), StateBytes.text(in), StateBytes.time(in));
        if (StateBytes.flag(in)) {
            return identity;
        }
        Map<String, @Nullable Object> values =
                new HashMap<>(Map.of("id", identity.id(), "underlying", identity.underlying()));
        values.put("effectiveFrom", identity.effectiveFrom());
        int count = version == 1 ? UNNAMED_TERMS.size() : in.get();
        for (int i = 0; i < count; i++) {
            String name = version == 1 ? UNNAMED_TERMS.get(i) : StateBytes.text(in);
            values.put(name, term(in, CONTRACT.named(name).getType()));
        }
        return CONTRACT.create(name -> values.containsKey(name)
                ? values.get(name)
                : CONTRACT.accessor(name).apply(DEFAULTS));
    }

    /** An enum constant is stored as 1 minus its ordinal, so that a call is 1 and a put 0, as in version 1. */
    @SuppressWarnings("EnumOrdinal")
    private static void putTerm(ByteBuffer out, Class<?> type, @Nullable Object value) {
        if (type == Instant.class) {
            StateBytes.putTime(out, (Instant) value);
        } else if (value instanceof Enum<?> constant) {
            out.put((byte) (1 - constant.ordinal()));
        } else {
            out.putDouble(value == null ? Double.NaN : (Double) value);
        }
    }

    private static @Nullable Object term(ByteBuffer in, Class<?> type) {
        if (type == Instant.class) {
            return StateBytes.time(in);
        }
        if (type.isEnum()) {
            return type.getEnumConstants()[1 - in.get()];
        }
        double number = in.getDouble();
        return Double.isNaN(number) ? null : number;
    }
}
