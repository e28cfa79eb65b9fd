package io.kappa.streams.codec;

import static io.kappa.streams.codec.PriceWire.writeOptional;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.streams.Topic;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code schemas/book.avsc} field by field. A large chain has nearly as many of these records as of prices, and the
 * schema is frozen, so this list never changes.
 */
final class BookWire {
    private static final Schema STATE = typeOf("state");
    private static final Schema TYPE = typeOf("type");
    private static final Schema SOURCE = typeOf("source");
    private static final Schema STYLE = typeOf("style");
    private static final Schema UNDERLYING_KIND = typeOf("underlyingKind");
    private static final Schema QUOTE_PROBLEM = typeOf("quoteProblem");

    private BookWire() {}

    private static Schema typeOf(String field) {
        return Schemas.whenPresent(Schemas.of(Topic.BOOK).getField(field));
    }

    static void write(BookEntry entry, Encoder out) throws IOException {
        out.writeString(entry.contractId());
        out.writeString(entry.underlying());
        writeOptional(entry.time(), out);
        writeSymbol(entry.state(), STATE, out);
        out.writeBoolean(entry.stale());
        writeTexts(entry.warnings(), out);
        writeSymbol(entry.type(), TYPE, out);
        out.writeDouble(entry.strike());
        out.writeLong(Micros.of(entry.expiry()));
        out.writeDouble(entry.position());
        writeOptional(entry.spot(), out);
        writeOptional(entry.spotTime(), out);
        writeOptional(entry.price(), out);
        writeOptional(entry.blackScholesPrice(), out);
        writeOptional(entry.delta(), out);
        writeOptional(entry.gamma(), out);
        writeOptional(entry.vegaPerPoint(), out);
        writeOptional(entry.thetaPerDay(), out);
        writeOptional(entry.rhoPerPoint(), out);
        writeOptional(entry.alphaPerSecond(), out);
        writeOptional(entry.value(), out);
        writeOptional(entry.sigma(), out);
        writeOptionalSymbol(entry.source(), SOURCE, out);
        writeOptional(entry.sigmaPerSqrtSecond(), out);
        writeOptional(entry.tauSeconds(), out);
        writeOptional(entry.tradingSecondsToExpiry(), out);
        writeOptional(entry.overnightVarianceToExpiry(), out);
        writeOptional(entry.calibrationTime(), out);
        out.writeBoolean(entry.provisional());
        out.writeDouble(entry.hedgeStrike());
        out.writeLong(Micros.of(entry.hedgeExpiry()));
        writeOptional(entry.psi(), out);
        out.writeDouble(entry.targetQuantity());
        writeOptional(entry.fairSpot(), out);
        writeOptional(entry.priceGivenVelocity(), out);
        writeOptional(entry.psiGivenVelocity(), out);
        writeSymbol(entry.style(), STYLE, out);
        writeSymbol(entry.underlyingKind(), UNDERLYING_KIND, out);
        out.writeDouble(entry.multiplier());
        writeOptional(entry.earlyExercisePremium(), out);
        out.writeBoolean(entry.exerciseNow());
        writeOptional(entry.modelSigma(), out);
        out.writeBoolean(entry.fromSmile());
        writeOptional(entry.bid(), out);
        writeOptional(entry.ask(), out);
        writeOptional(entry.quoteTime(), out);
        writeOptionalSymbol(entry.quoteProblem(), QUOTE_PROBLEM, out);
        writeOptional(entry.impliedSigma(), out);
        writeOptional(entry.bidSigma(), out);
        writeOptional(entry.askSigma(), out);
        writeOptional(entry.impliedVolatility(), out);
        writeOptional(entry.impliedTauSeconds(), out);
        writeOptional(entry.edge(), out);
        writeOptionalText(entry.hedgeContractId(), out);
        writeOptional(entry.nextTradeQuantity(), out);
        writeOptional(entry.nextTradeCost(), out);
    }

    private static void writeSymbol(Enum<?> constant, Schema type, Encoder out) throws IOException {
        out.writeEnum(type.getEnumOrdinal(constant.name()));
    }

    private static void writeOptionalSymbol(@Nullable Enum<?> constant, Schema type, Encoder out) throws IOException {
        out.writeIndex(constant == null ? 0 : 1);
        if (constant != null) {
            writeSymbol(constant, type, out);
        }
    }

    private static void writeOptionalText(@Nullable String text, Encoder out) throws IOException {
        out.writeIndex(text == null ? 0 : 1);
        if (text != null) {
            out.writeString(text);
        }
    }

    private static void writeTexts(List<String> texts, Encoder out) throws IOException {
        out.writeArrayStart();
        out.setItemCount(texts.size());
        for (String text : texts) {
            out.startItem();
            out.writeString(text);
        }
        out.writeArrayEnd();
    }
}
