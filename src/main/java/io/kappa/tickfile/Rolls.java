package io.kappa.tickfile;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.text.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds where a symbol's rows pass from one futures contract to the next. */
final class Rolls {
    private static final int MOST_CONTRACTS = 1000;

    private final Map<String, Map<String, LongSummaryStatistics>> timesByContract = new TreeMap<>();
    private long delayMicros;

    void add(String symbol, String contract, long timeMicros) {
        Map<String, LongSummaryStatistics> times = timesByContract.computeIfAbsent(symbol, unused -> new HashMap<>());
        if (!contract.isEmpty() && times.size() <= MOST_CONTRACTS) {
            times.computeIfAbsent(contract, unused -> new LongSummaryStatistics())
                    .accept(timeMicros);
        }
    }

    /** The old contract's last bar then ends where the new one's first starts. */
    Rolls forBarsAtTheirEnd() {
        delayMicros = 1;
        return this;
    }

    /** Values that take turns are no contracts that follow each other. */
    Map<String, List<InstrumentAction>> bySymbol() {
        Map<String, List<InstrumentAction>> rolls = new TreeMap<>();
        timesByContract.forEach((symbol, times) -> {
            List<LongSummaryStatistics> spans = times.values().stream()
                    .sorted(Comparator.comparingLong(LongSummaryStatistics::getMin))
                    .toList();
            if (spans.size() > 1
                    && spans.size() <= MOST_CONTRACTS
                    && IntStream.range(1, spans.size())
                            .allMatch(i ->
                                    spans.get(i - 1).getMax() <= spans.get(i).getMin())) {
                rolls.put(
                        symbol,
                        spans.stream()
                                .skip(1)
                                .map(span -> new InstrumentAction(
                                        InstrumentAction.Type.ROLL, span.getMin() + delayMicros, 0))
                                .toList());
            }
        });
        return rolls;
    }

    void note(ReadListener listener) {
        bySymbol()
                .forEach((symbol, rolls) -> listener.note(symbol + " rolls to another contract at "
                        + Words.some(rolls.stream()
                                .map(roll -> Micros.toInstant(roll.atMicros()).toString())
                                .toList()) + ". The move across a roll is no return."));
    }
}
