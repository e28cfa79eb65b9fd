package io.kappa.streams.topology;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.QuotedScenario;
import io.kappa.testing.Scenario;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The part of a release's sample that a desk has. Symbol D stops at 10:00 on the second morning with a fitted surface,
 * fills and standing orders. An event and a special dividend lie behind it, and one more of each and a contract ahead.
 * Symbol W has a tick and a
 * contract that still wait their turn in the partition. Released samples hold these values, so they must not change.
 */
final class DeskSample {
    static final String[] SETTINGS = {"symbol.D.preset=desk", "symbol.D.order-fills=reported"};
    static final long END_MICROS = at("03T15:00");
    static final long SPECIAL_DIVIDEND_MICROS = at("04T14:30");

    static final List<Fill> FILLS = List.of(
            new Fill("E1", null, at("02T16:00"), 300, 100.2, 1.5),
            new Fill("E2", "P96", at("02T17:00"), -4, 2.5, 2.6),
            new Fill("E3", null, at("03T14:45"), -200, 100.1, 1));

    /** One of each kind that only the schema of release 1.2.0 can hold, but for a confirmed tick. */
    static final List<Incoming> INPUTS = List.of(
            new InstrumentAction(InstrumentAction.Type.EVENT, at("02T21:30"), 0.02),
            new InstrumentAction(InstrumentAction.Type.EVENT, at("10T20:30"), Double.NaN),
            new InstrumentAction(InstrumentAction.Type.SPECIAL_DIVIDEND, at("03T14:30"), 0.25),
            new InstrumentAction(InstrumentAction.Type.SPECIAL_DIVIDEND, SPECIAL_DIVIDEND_MICROS, 2),
            new OptionQuote.Batch(List.of(
                    new OptionQuote("later", at("03T16:00"), 1.4, 1.6),
                    new OptionQuote("C112", at("02T14:29"), null, 0.5))));

    private DeskSample() {}

    private static long at(String dayAndTime) {
        return Micros.of(Instant.parse("2026-03-" + dayAndTime + ":00Z"));
    }

    /** Nothing can be sent afterwards. {@code kept} is given some inputs and the last outputs, encoded. */
    static void play(Driver kappa, BiConsumer<Topic, byte[]> kept) {
        QuotedScenario.chain("D").forEach(kappa::send);
        Contract later = Contract.of("later", "D", OptionType.PUT, 90, QuotedScenario.EXPIRY)
                .withVolatility(0.3)
                .withEffectiveFrom(Micros.toInstant(at("03T16:00")));
        kappa.send(later);
        kept.accept(Topic.CONTRACTS, kappa.codec.encode(later));
        INPUTS.forEach(input -> kept.accept(Topic.TICKS, send(kappa, input)));

        for (Tick tick : Scenario.ticks("D", Duration.ofMinutes(1), 2)) {
            if (tick.timeMicros() < END_MICROS) {
                send(kappa, Ticks.of(tick.timeMicros(), tick.price()));
                send(kappa, new OptionQuote.Batch(QuotedScenario.quotesAfter(tick)));
                FILLS.stream()
                        .filter(fill -> fill.timeMicros() == tick.timeMicros())
                        .forEach(fill -> kept.accept(Topic.TICKS, send(kappa, fill)));
            } else if (tick.timeMicros() == END_MICROS) {

                kept.accept(Topic.TICKS, send(kappa, Ticks.confirmed(END_MICROS, tick.price())));
            }
        }
        for (Topic topic : Topic.LATEST_BY_SYMBOL) {
            List<Publication> all = kappa.read(topic);
            kept.accept(topic, kappa.codec.encode(all.get(all.size() - 1)));
        }
        leaveInputWaiting(kappa);
    }

    private static byte[] send(Driver kappa, Incoming input) {
        byte[] value = kappa.codec.encode(new SymbolInput("D", input));
        kappa.send(Topic.TICKS, "D", value);
        return value;
    }

    /** The contract waits for the earlier tick, and the tick for a cluster that does not answer. */
    private static void leaveInputWaiting(Driver kappa) {
        long brokerMillis = END_MICROS / 1_000;
        kappa.append(Topic.TICKS, 0, brokerMillis, "W", kappa.codec.encode("W", Ticks.confirmed(END_MICROS, 50)));
        kappa.send(Contract.of("waiting", "W", OptionType.CALL, 50, QuotedScenario.EXPIRY)
                .withSigma(0.2));
        kappa.log.isAway = true;
        kappa.deliver(Topic.TICKS);
    }
}
