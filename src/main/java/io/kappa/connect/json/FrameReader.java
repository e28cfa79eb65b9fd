package io.kappa.connect.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kappa.connect.Intake;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.json.FieldValues.BadValue;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.tickfile.TopOfBook;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands the ticks and quotes in a source's frames to an intake. It lasts across connections. Not thread-safe. */
public final class FrameReader {
    private static final ObjectReader TREES = JsonMapper.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build()
            .readerFor(JsonNode.class);

    /** A reject keeps this much of its frame. */
    private static final int MAX_RAW_BYTES = 16 << 10;

    private final String sourceName;
    private final List<Mapping> mappings;
    private final Secrets secrets;
    private final String remedy;
    private final FieldValues values;
    private final Repeats repeats = new Repeats();
    private final Set<String> recapped = new HashSet<>();
    private final MatchWatch watch;

    /**
     * @param awaited the symbols that the user has asked for
     * @param remedy a sentence that says what to do about messages that do not fit
     */
    public FrameReader(
            String sourceName, List<Mapping> mappings, Collection<String> awaited, Secrets secrets, String remedy) {
        this.sourceName = sourceName;
        this.mappings = mappings;
        this.secrets = secrets;
        this.remedy = remedy;
        values = new FieldValues(secrets);
        watch = new MatchWatch(sourceName, awaited, secrets, remedy);
    }

    public MatchWatch watch() {
        return watch;
    }

    /** {@code others} is given the messages that are of no mapped kind. */
    public void read(Frame frame, Intake intake, Consumer<JsonNode> others) {
        try (JsonParser parser = frame.parser(TREES.getFactory())) {
            while (parser.nextToken() != null) {
                JsonNode root = TREES.readValue(parser);
                if (root.isArray()
                        && !root.path(0).isValueNode()
                        && !root.path(0).isMissingNode()) {
                    for (JsonNode message : root) {
                        readMessage(message, frame, intake, others);
                    }
                } else {
                    // A list of plain values is one message, whose fields go by position.
                    readMessage(root, frame, intake, others);
                }
            }
        } catch (IOException e) {
            // The parser's own message is left out, since it may quote a part of a key.
            String text = secrets.show(new String(frame.bytes(), StandardCharsets.UTF_8));
            reject(
                    RejectReason.UNDECODABLE,
                    "The message is not JSON: " + text + ". Have the source send plain JSON in UTF-8.",
                    frame,
                    intake);
        }
    }

    private void readMessage(JsonNode message, Frame frame, Intake intake, Consumer<JsonNode> others) {
        boolean isMapped = false;
        for (Mapping mapping : mappings) {
            JsonPointer each = mapping.fields().each();
            JsonNode inner = each == null ? message : message.at(each);
            if (each != null && inner.isArray()) {
                for (JsonNode element : inner) {
                    isMapped |= apply(mapping, element, frame, intake);
                }
            } else {
                isMapped = apply(mapping, inner, frame, intake);
            }
            if (isMapped) {
                return;
            }
        }
        watch.passedOver(message);
        others.accept(message);
    }

    /** Whether the message is of the mapping's kind. */
    private boolean apply(Mapping mapping, JsonNode message, Frame frame, Intake intake) {
        if (!mapping.fields().selects(message)) {
            return false;
        }
        try {
            String symbol = mapping.symbols().apply(symbolOf(mapping.fields(), message, frame));
            if (symbol == null) {
                return false;
            }
            handOver(mapping, symbol, message, frame, intake);
        } catch (BadValue e) {
            reject(e.reason, e.getMessage() + " " + remedy, frame, intake);
        }
        return true;
    }

    private String symbolOf(Fields fields, JsonNode message, Frame frame) {
        if (fields.isSymbolInKey()) {
            String key = frame.place == null ? null : frame.place.key();
            if (key == null || !FieldValues.isName(key)) {
                throw new BadValue(RejectReason.INVALID_SYMBOL, "The record's key is missing, or is no symbol.");
            }
            return key;
        }
        return fields.symbol() == null ? "" : values.name(message, fields.symbol(), "symbol");
    }

    private void handOver(Mapping mapping, String symbol, JsonNode message, Frame frame, Intake intake) {
        Fields fields = mapping.fields();
        long timeMicros = fields.time() == null ? frame.arrivalMicros : values.timeMicros(message, fields.time());
        String contractId = fields.contract() == null
                ? null
                : mapping.contractIds().apply(values.name(message, fields.contract(), "contract"));
        double bid = 0;
        double ask = 0;
        double price;
        if (fields.price() != null) {
            price = values.price(message, fields.price());
        } else {
            bid = values.side(message, Objects.requireNonNull(fields.bid()), "bid");
            ask = values.side(message, Objects.requireNonNull(fields.ask()), "ask");
            price = bid > 0 && ask > 0 ? TopOfBook.mid(bid, ask) : 0;
        }
        if (isRepeat(fields, contractId == null ? symbol : contractId, timeMicros, message, intake)) {
            intake.countRepeat();
        } else if (contractId != null) {
            intake.send(symbol, new OptionQuote(contractId, timeMicros, bid, ask));
            watch.matched(symbol);
        } else if (price == 0 || mapping.isOffMarket().test(message)) {
            watch.passedOver(message);
        } else if (!(mapping.isRecap().test(message) && recapped.add(symbol))) {
            intake.tick(symbol, timeMicros, price);
            watch.matched(symbol);
        }
    }

    private boolean isRepeat(Fields fields, String series, long timeMicros, JsonNode message, Intake intake) {
        return repeats.isRepeatedId(series, message, fields.ids())
                || (fields.sequence() != null
                        && repeats.isRepeatedNumber(
                                series, values.sequence(message, fields.sequence()), timeMicros, intake));
    }

    /** For a message that was too large to keep. */
    public void refuseOversized(Frame.@Nullable Place place, Intake intake) {
        Reject reject = RejectReason.RECORD_TOO_LARGE.reject(
                "A message of more than " + (SourceRequest.MAX_MESSAGE_BYTES >> 20)
                        + " MiB was refused. Subscribe to less, such as trades without the order book.",
                null);
        intake.reject(located(reject, place, null));
    }

    private void reject(RejectReason reason, String detail, Frame frame, Intake intake) {
        byte[] raw = secrets.hide(frame.bytes());
        ByteBuffer kept = ByteBuffer.wrap(Arrays.copyOf(raw, Math.min(raw.length, MAX_RAW_BYTES)));
        intake.reject(located(reason.reject(detail, null), frame.place, kept));
    }

    private Reject located(Reject reject, Frame.@Nullable Place place, @Nullable ByteBuffer raw) {
        return place == null
                ? reject.from(sourceName, null, null, raw)
                : reject.from(sourceName, place.partition(), place.offset(), raw);
    }
}
