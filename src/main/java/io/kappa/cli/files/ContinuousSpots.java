package io.kappa.cli.files;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.engine.Observation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/** Scales each symbol's spots so that no action shows in them, for those who settle options along a history. */
final class ContinuousSpots implements Consumer<Observation> {
    private final Map<String, Series> bySymbol = new HashMap<>();
    private final Consumer<Observation> next;

    private static final class Series {
        final Queue<InstrumentAction> ahead = new PriorityQueue<>(Comparator.comparingLong(InstrumentAction::atMicros));
        double factor = 1;
        double lastSpot = Double.NaN;

        double adjust(double spot, long spotMicros) {
            while (!ahead.isEmpty() && ahead.element().atMicros() <= spotMicros) {
                InstrumentAction action = ahead.remove();
                double after = action.type() == InstrumentAction.Type.ROLL ? spot : action.restate(lastSpot);
                factor *= Double.isNaN(lastSpot) ? 1 : lastSpot / after;
                lastSpot = Double.isNaN(lastSpot) ? lastSpot : after;
            }
            lastSpot = spot;
            return spot * factor;
        }
    }

    ContinuousSpots(Map<String, List<InstrumentAction>> actions, Consumer<Observation> next) {
        this.next = next;
        actions.forEach((symbol, its) ->
                bySymbol.computeIfAbsent(symbol, unused -> new Series()).ahead.addAll(its));
    }

    @Override
    public void accept(Observation seen) {
        Series series = bySymbol.get(seen.symbol());
        next.accept(series == null ? seen : seen.withSpot(series.adjust(seen.spot(), seen.spotMicros())));
    }
}
