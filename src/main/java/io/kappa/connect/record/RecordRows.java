package io.kappa.connect.record;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Ticks;
import io.kappa.tickfile.table.CsvOutput;
import java.util.function.Function;

/** Writes each kind of input as a row under its {@link RecordedKind}'s header. */
final class RecordRows {
    private RecordRows() {}

    /** Leaves out a clock record, since a replay makes its own. */
    static void write(String symbol, Incoming input, Function<RecordedKind, CsvOutput> files) {
        if (input instanceof Ticks ticks) {
            CsvOutput csv = files.apply(RecordedKind.TICKS);
            for (int i = 0; i < ticks.size(); i++) {
                csv.time(ticks.timeMicros(i))
                        .text(symbol)
                        .number(ticks.price(i))
                        .endRow();
            }
        } else if (input instanceof OptionQuote quote) {
            files.apply(RecordedKind.QUOTES)
                    .time(quote.timeMicros())
                    .text(symbol)
                    .text(quote.contractId())
                    .value(quote.bid())
                    .value(quote.ask())
                    .endRow();
        } else if (input instanceof OptionQuote.Batch batch) {
            batch.quotes().forEach(quote -> write(symbol, quote, files));
        } else if (input instanceof Fill fill) {
            files.apply(RecordedKind.FILLS)
                    .time(fill.timeMicros())
                    .text(symbol)
                    .text(fill.id())
                    .value(fill.contractId())
                    .number(fill.quantity())
                    .number(fill.price())
                    .number(fill.fee())
                    .endRow();
        } else if (input instanceof InstrumentAction action) {
            files.apply(RecordedKind.ACTIONS)
                    .text(symbol)
                    .value(action.type())
                    .time(action.atMicros())
                    .number(action.value())
                    .endRow();
        } else if (input instanceof Contract contract) {
            write(contract, files.apply(RecordedKind.CONTRACTS));
        }
    }

    private static void write(Contract contract, CsvOutput csv) {
        csv.text(contract.id())
                .text(contract.underlying())
                .value(contract.type())
                .number(contract.strike())
                .value(contract.expiry())
                .number(contract.rate())
                .number(contract.yield())
                .number(contract.position())
                .value(contract.hedgeStrike())
                .value(contract.hedgeExpiry())
                .value(contract.effectiveFrom())
                .value(contract.style())
                .number(contract.multiplier())
                .value(contract.underlyingKind())
                .value(contract.sigma())
                .value(contract.volatility())
                .endRow();
    }
}
