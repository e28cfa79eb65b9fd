package io.kappa.streams.codec;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.OptionPrice;
import java.io.IOException;
import java.time.Instant;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Writes {@code schemas/prices.avsc} field by field. Avro's own writer takes several times as long as the pricing. */
final class PriceWire {
    private PriceWire() {}

    static void write(OptionPrice price, Encoder out) throws IOException {
        out.writeString(price.contractId());
        out.writeString(price.underlying());
        out.writeLong(Micros.of(price.time()));
        out.writeEnum(
                switch (price.state()) {
                    case LIVE -> 0;
                    case EXPIRED -> 1;
                    case WITHDRAWN -> 2;
                });
        out.writeEnum(price.type() == OptionType.CALL ? 0 : 1);
        out.writeDouble(price.strike());
        out.writeLong(Micros.of(price.expiry()));
        out.writeDouble(price.position());
        out.writeDouble(price.spot());
        out.writeLong(Micros.of(price.spotTime()));
        out.writeDouble(price.price());
        out.writeDouble(price.blackScholesPrice());
        out.writeDouble(price.delta());
        out.writeDouble(price.gamma());
        out.writeDouble(price.vegaPerPoint());
        out.writeDouble(price.thetaPerDay());
        out.writeDouble(price.rhoPerPoint());
        out.writeDouble(price.alphaPerSecond());
        writeOptional(price.sigmaPerSqrtSecond(), out);
        writeOptional(price.tauSeconds(), out);
        out.writeDouble(price.tradingSecondsToExpiry());
        out.writeDouble(price.overnightVarianceToExpiry());
        writeOptional(price.calibrationTime(), out);
        out.writeBoolean(price.provisional());
    }

    static void writeOptional(@Nullable Double value, Encoder out) throws IOException {
        out.writeIndex(value == null ? 0 : 1);
        if (value != null) {
            out.writeDouble(value);
        }
    }

    static void writeOptional(@Nullable Instant time, Encoder out) throws IOException {
        out.writeIndex(time == null ? 0 : 1);
        if (time != null) {
            out.writeLong(Micros.of(time));
        }
    }
}
