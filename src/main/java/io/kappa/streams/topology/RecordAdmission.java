package io.kappa.streams.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.digest.MurmurHash2;
import org.jspecify.annotations.Nullable;

/**
 * The checks that a record must pass before it reaches its instrument. One that fails throws a
 * {@link BadRecordException}.
 */
final class RecordAdmission {
    /** The seed with which Kafka's Java producer hashes keys. */
    private static final int MURMUR2_SEED = 0x9747b28c;

    /**
     * The largest record that is passed on. With the header that marks it, a larger one might be too large for its
     * topic.
     */
    private static final int MAX_MOVED_BYTES = 1_040_000;

    private final RecordCodec codec;
    private final int partitions;
    private final PipelineLimits limits;

    RecordAdmission(RecordCodec codec, int partitions, PipelineLimits limits) {

        this.codec = codec;
        this.partitions = partitions;
        this.limits = limits;
    }

    SymbolInput decode(Topic topic, byte[] value) {
        if (value.length == 0) {
            throw BadRecordException.undecodable(
                    "The record has no value. To withdraw a contract, send its id with withdrawn set to true.");
        }
        if (value.length > limits.maxRecordBytes()) {
            String detail = "The value has " + value.length + " bytes, and the limit is " + limits.maxRecordBytes()
                    + ". Send smaller batches, or raise max-record-bytes.";
            throw new BadRecordException(RejectReason.RECORD_TOO_LARGE, detail, null);
        }
        try {
            return topic == Topic.CONTRACTS ? SymbolInput.of(codec.decodeContract(value)) : codec.decodeTicks(value);
        } catch (BadRecordException bad) {
            throw bad;
        } catch (RuntimeException | StackOverflowError failure) {
            FailureContainment.requireContainable(failure);
            throw BadRecordException.undecodable(
                    "Decoding the value failed with " + FailureContainment.describe(failure) + ". Check the producer.");
        }
    }

    List<byte[]> splitQuotes(byte[] batch) {
        return codec.splitQuotes(batch);
    }

    /**
     * Requires the key to be the symbol. Other keys spread a symbol's records over the partitions, and using those that
     * land in the right one by luck would calibrate on part of the feed.
     */
    void requireKey(byte @Nullable [] key, String symbol, byte[] symbolBytes) {
        if (partitions > 1 && !Arrays.equals(key, symbolBytes)) {
            String found = key == null ? "no key" : "the key \"" + new String(key, UTF_8) + "\"";
            String detail = "Key each record by its symbol, or a contract by its underlying, in plain UTF-8: this one"
                    + " is for " + symbol + " but has " + found + ".";
            throw new BadRecordException(RejectReason.WRONG_KEY, detail, symbol);
        }
    }

    /** The partition that Kafka's Java producer gives a key. */
    static int homePartition(byte[] key, int partitions) {
        return (MurmurHash2.hash32(key, key.length, MURMUR2_SEED) & Integer.MAX_VALUE) % partitions;
    }

    /** Whether a record has to be passed on to its symbol's partition. */
    boolean mustBePassedOn(InputRecord record, String symbol, byte[] symbolBytes, int partition) {
        int homePartition = homePartition(symbolBytes, partitions);
        if (partition != homePartition && (record.wasMoved() || record.value().length > MAX_MOVED_BYTES)) {
            String detail = symbol + " belongs in partition " + homePartition + " but came in partition " + partition
                    + ", and could not be passed on. Send records of under 1 MB, or in librdkafka clients (Python, Go, .NET) set partitioner=murmur2_random.";
            throw new BadRecordException(RejectReason.WRONG_PARTITION, detail, symbol);
        }
        return partition != homePartition;
    }

    void requireRoom(String symbol, int partition, int symbolsHeld) {
        if (symbolsHeld >= limits.maxSymbols()) {
            String detail = "Partition " + partition + " already holds " + symbolsHeld
                    + " symbols, which is the limit. Check the feed's symbols, or raise max-symbols.";
            throw new BadRecordException(RejectReason.TOO_MANY_SYMBOLS, detail, symbol);
        }
    }

    void requireWithinLimits(TrackedInstrument instrument, Incoming input) {
        int contracts = instrument.engine.contractCount();
        if (input instanceof ContractChange change
                && contracts >= limits.maxContracts()
                && !instrument.engine.makesRoomFor(change)
                // Withdrawals for a later time have room up to twice the limit, so that an underlying at its limit can
                // still be told when its contracts end.
                && (change instanceof Contract || contracts >= 2L * limits.maxContracts())) {
            String detail = "Contract \"" + change.id() + "\" would pass the limit of " + limits.maxContracts()
                    + " on one underlying. Withdraw some, or raise max-contracts.";
            throw new BadRecordException(RejectReason.TOO_MANY_CONTRACTS, detail, instrument.symbol);
        }
        if (input instanceof Ticks ticks
                && ticks.size() > 1
                && contracts * mostRounds(instrument, ticks) > limits.maxPricesPerBatch()) {
            String detail = "This batch of " + ticks.size() + " ticks, on " + contracts + " contracts, could give"
                    + " more than " + limits.maxPricesPerBatch() + " prices in one transaction. Send smaller batches.";
            throw new BadRecordException(RejectReason.BATCH_TOO_LARGE, detail, instrument.symbol);
        }
    }

    private static long mostRounds(TrackedInstrument instrument, Ticks ticks) {
        long conflationMicros = Micros.of(instrument.settings.pricing().conflation());
        long spanMicros = ticks.timeMicros(ticks.size() - 1) - ticks.timeMicros(0);
        return conflationMicros == 0 || spanMicros < 0
                ? ticks.size()
                : Math.min(ticks.size(), spanMicros / conflationMicros + 1);
    }
}
