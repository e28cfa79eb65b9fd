package io.kappa.tickfile;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingPeriod;
import io.kappa.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A bar's close is known at the bar's end. This moves rows there, or notices that they look stamped at the start. */
final class BarStamps {
    private final SortedTicks ticks;
    private final ReadListener listener;
    private final Map<String, Bars> bySymbol = new HashMap<>();

    private static final class Bars {
        final TradingCalendar calendar;
        final long lengthMicros;

        long rowsAtOpen;
        long rowsAtClose;
        long rowsABarBeforeClose;

        Bars(TradingCalendar calendar, long lengthMicros) {
            this.calendar = calendar;
            this.lengthMicros = lengthMicros;
        }

        void count(long timeMicros) {
            for (TradingPeriod period : calendar.sessionAtOrAfter(timeMicros).periods()) {
                rowsAtOpen += timeMicros == period.openMicros() ? 1 : 0;
                rowsAtClose += timeMicros == period.closeMicros() ? 1 : 0;
                rowsABarBeforeClose +=
                        timeMicros < period.closeMicros() && timeMicros + lengthMicros >= period.closeMicros() ? 1 : 0;
            }
        }

        boolean looksEarly() {
            return Math.min(rowsAtOpen, rowsABarBeforeClose) > 2 * rowsAtClose;
        }

        /** The last bar before a close may be a short one. */
        long end(long startMicros) {
            return calendar.sessionAtOrAfter(startMicros + 1).periods().stream()
                    .mapToLong(TradingPeriod::closeMicros)
                    .filter(close -> close > startMicros)
                    .reduce(startMicros + lengthMicros, Math::min);
        }
    }

    BarStamps(SortedTicks ticks, Function<String, TradingCalendar> calendars, ReadListener listener) {
        this.ticks = ticks;
        this.listener = listener;
        for (String symbol : ticks.symbols()) {
            long lengthMicros = ticks.barMicros(symbol);
            if (lengthMicros > 0) {
                bySymbol.put(symbol, new Bars(calendars.apply(symbol), lengthMicros));
            }
        }
    }

    void moveToEnds(SortedTicks moved) {
        ticks.symbols().forEach(moved::keyOf);
        moved.rolls = ticks.rolls.forBarsAtTheirEnd();
        ticks.forEach((symbol, timeMicros, price) -> {
            Bars bars = bySymbol.get(symbol);
            moved.add(moved.keyOf(symbol), bars == null ? timeMicros : bars.end(timeMicros), price);
        });
        List<String> others = ticks.symbols().stream()
                .filter(symbol -> !bySymbol.containsKey(symbol))
                .toList();
        if (!others.isEmpty()) {
            listener.note("The rows of " + Words.some(others)
                    + " are not evenly spaced, so they are no bars and --bar-time leaves them as they are.");
        }
    }

    void noteStarts() {
        bySymbol.values().removeIf(bars -> bars.lengthMicros < Micros.PER_MINUTE);
        if (bySymbol.isEmpty()) {
            return;
        }

        ticks.forEach((symbol, timeMicros, price) -> {
            Bars bars = bySymbol.get(symbol);
            if (bars != null) {
                bars.count(timeMicros);
            }
        });
        List<String> early = ticks.symbols().stream()
                .filter(symbol ->
                        bySymbol.containsKey(symbol) && bySymbol.get(symbol).looksEarly())
                .toList();
        if (!early.isEmpty()) {
            listener.note(
                    "The bars of " + Words.some(early)
                            + " look stamped at their start: they have a row at the open and none at the close. If so, add --bar-time start.");
        }
    }
}
