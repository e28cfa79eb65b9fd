package io.kappa.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Decodes a record, sends it to its instrument's engine, and saves the instrument in the same transaction. */
final class InstrumentProcessor extends ContextualProcessor<byte[], byte[], String, byte[]> {

    private static final byte[] NO_BYTES = {};
    private static final Duration SILENCE_CHECK = Duration.ofMillis(50);
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);
    private static final Duration IDLE_CHECK = Duration.ofSeconds(10);

    private final Admission admission;
    private final TopologySettings settings;
    private final PipelineObserver observer;
    private final Set<TrackedInstrument> holdingTicks = new LinkedHashSet<>();
    private final Publisher publisher;
    private @Nullable PartitionInstruments instruments;

    InstrumentProcessor(Admission admission, RecordCodec codec, TopologySettings settings, PipelineObserver observer) {
        this.admission = admission;
        this.settings = settings;
        this.observer = observer;
        this.publisher = new Publisher(codec, observer, this::context);
    }

    /** Also called after an aborted transaction, when the heap is ahead of the stores and must be thrown away. */
    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        PartitionInstruments restored = new PartitionInstruments(
                new InstrumentStores(context), settings, publisher::publish, context.currentSystemTimeMs());
        instruments = restored;
        holdingTicks.clear();
        context.schedule(REPORT_INTERVAL, PunctuationType.WALL_CLOCK_TIME, unused -> report());
        if (settings.isLive()) {
            restored.all().forEach(this::watchForSilence);
            context.schedule(SILENCE_CHECK, PunctuationType.WALL_CLOCK_TIME, this::priceSilentFeeds);
            context.schedule(IDLE_CHECK, PunctuationType.WALL_CLOCK_TIME, this::retireIdle);
        }
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        RecordMetadata origin = context().recordMetadata().orElseThrow();
        byte[] value = Objects.requireNonNullElse(record.value(), NO_BYTES);
        SymbolInput decoded;
        TrackedInstrument instrument;
        try {
            decoded = admission.decode(origin.topic(), value);
            instrument = admit(record.key(), decoded, origin.partition());
        } catch (BadRecordException bad) {
            publisher.begin(null, value, record.timestamp());
            publisher.refuse(bad.toReject());
            return;
        }
        instruments().hear(instrument, context().currentSystemTimeMs());
        publisher.begin(decoded.input(), value, record.timestamp());
        instrument.engine.accept(decoded.input());
        instruments().save(instrument);
        if (settings.isLive()) {
            watchForSilence(instrument);
        }
    }

    @Override
    public void close() {
        if (instruments != null) {
            report();
            observer.onRevoked(context().taskId().partition());
            instruments = null;
        }
    }

    private TrackedInstrument admit(byte @Nullable [] key, SymbolInput decoded, int partition) {
        String symbol = decoded.symbol();
        TrackedInstrument instrument = instruments().find(symbol);
        byte[] symbolBytes = instrument == null ? symbol.getBytes(UTF_8) : instrument.symbolBytes;
        admission.requireKey(key, symbol, symbolBytes);
        if (instrument == null) {
            admission.requireWelcome(
                    symbol, symbolBytes, partition, instruments().all().size());
            instrument = instruments().add(symbol, context().currentSystemTimeMs());
        }
        admission.requireWithinLimits(instrument, decoded.input());
        return instrument;
    }

    private void watchForSilence(TrackedInstrument instrument) {
        if (instrument.engine.price().holdsUnpricedTick()) {
            holdingTicks.add(instrument);
        }
    }

    private void priceSilentFeeds(long nowMillis) {
        for (TrackedInstrument instrument : List.copyOf(holdingTicks)) {
            Duration conflation = instrument.settings.pricing().conflation();
            if (instrument.engine.price().holdsUnpricedTick()
                    && nowMillis - instrument.heardMillis >= conflation.toMillis()) {
                publisher.begin(null, NO_BYTES, nowMillis);
                instrument.engine.price().onSilence();
                instruments().save(instrument);
            }
            if (!instrument.engine.price().holdsUnpricedTick()) {
                holdingTicks.remove(instrument);
            }
        }
    }

    private void retireIdle(long nowMillis) {
        publisher.begin(null, NO_BYTES, nowMillis);
        instruments().removeIdle(nowMillis);
    }

    private void report() {
        observer.onReport(context().taskId().partition(), instruments().report());
    }

    private PartitionInstruments instruments() {
        return Objects.requireNonNull(instruments, "the processor is not open");
    }
}
