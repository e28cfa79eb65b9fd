package io.kappa.cli.service;

import io.kappa.calendar.Micros;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.streams.HistoryFeed;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.PipelineSurvey;
import io.kappa.streams.SymbolPast;
import io.kappa.text.Numbers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Sends a recording as history. History replaces what a symbol has learnt, so the live ticks since its end are made
 * part of it, and with them the actions that explain their moves.
 */
record HistoryLoad(Recording recording, KafkaFeed live, PipelineSurvey survey, Settings settings, Terminal terminal) {
    void send(Runnable nowAndThen) {
        Map<String, Long> lastMicros = recording.lastMicros();
        Function<String, SymbolPast> pasts = survey.pasts();
        declareWhatLiesAhead(pasts);
        Feed history = new HistoryFeed(live, Micros.of(Instant.now()));
        // All go before the first tick, so that none is late, and before the files' own, which then replace them.
        lastMicros
                .keySet()
                .forEach(symbol -> pasts.apply(symbol).actions().forEach(action -> history.send(symbol, action)));
        Playback playback = recording.play(history, symbol -> Playback.batchSizeFor(0), null, nowAndThen);
        survey.playTicksAfter(lastMicros, pasts, playback);
        playback.end(settings::instrument);
    }

    /** The live instrument needs the files' actions that it has yet to reach, and would reject the others as late. */
    private void declareWhatLiesAhead(Function<String, SymbolPast> pasts) {
        if (recording.actions().isEmpty()) {
            return;
        }
        Map<String, Instant> calibrated = survey.timesReached();
        long passed = 0;
        for (Map.Entry<String, List<InstrumentAction>> its : recording.actions().entrySet()) {
            String symbol = its.getKey();
            // The earlier time is taken, because a missed split is far worse than a needless reject.
            long reachedMicros = pasts.apply(symbol)
                    .reachedMicrosWith(calibrated.get(symbol))
                    .min()
                    .orElse(Long.MIN_VALUE);
            for (InstrumentAction action : its.getValue()) {
                if (action.atMicros() > reachedMicros) {
                    live.send(symbol, action);
                } else {
                    passed++;
                }
            }
        }
        if (passed > 0) {
            terminal.note(
                    "The pipeline has passed the time of " + Numbers.count(passed, "action")
                            + ", which only the history takes. If contracts still wait for such a split, publish it without --history.");
        }
    }
}
