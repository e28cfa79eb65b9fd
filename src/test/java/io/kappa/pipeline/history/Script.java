package io.kappa.pipeline.history;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Withdrawal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Random;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Turns steps into what a market and a desk would send. It knows the true time, price and splits, and nothing of the engine.
 * Prices and strikes are kept in the units of the first day, and are divided by the splits only when they are sent.
 */
final class Script {
    static final String SYMBOL = "XYZ";

    private static final TradingCalendar NYSE = Calendars.named("nyse");
    private static final long SECOND = Micros.PER_SECOND;
    static final long DAY = 86_400 * SECOND;
    private static final long START = Micros.of(Instant.parse("2026-03-02T20:50:00Z"));
    private static final double[] SPLITS = {2, 1.25, 7, 1.5, 0.1};
    private static final long[] DELAYS = {0, 100_000, 2 * SECOND, 40 * SECOND, 400 * SECOND, DAY, 3 * DAY};
    static final int CONTRACTS = 6;

    /** What the engine is given, in order. */
    final List<Line> lines = new ArrayList<>();

    /** An input, a silence, or with neither a restore from the stored state. */
    record Line(Incoming input, Duration silence, boolean isRepeat) {}

    private final boolean hasSplits;
    private final List<InstrumentAction> ahead = new ArrayList<>();
    private final Map<Integer, Long> inEffectFromMicros = new HashMap<>();

    /** The records that no later one has replaced, so that sending them again should change nothing. */
    private final List<Incoming> repeatable = new ArrayList<>();

    /** The times of the contract records that no tick has reached yet. */
    private final NavigableSet<Long> scheduledMicros = new TreeSet<>();

    private long nowMicros = START;
    private long lastActionMicros = START - 1;
    private Instant lastSplitTime;
    private double price = 100;
    private double units = 1;
    private double optionsPerFirst = 1;
    private double splitsDeclared = 1;

    /** Without splits, a roll stands in the place of each, since that also leaves one move out of the variance. */
    Script(List<Step> steps, boolean hasSplits) {
        this.hasSplits = hasSplits;
        steps.forEach(this::play);
        ticks(5, SECOND, 0);
        send(new Clock(nowMicros + 2 * SECOND));
    }

    private void play(Step step) {
        int who = step.who() % CONTRACTS;
        long delayMicros = DELAYS[step.when() % DELAYS.length];
        switch (step.kind()) {
            case TICKS -> ticks(1 + step.who() % 6, DELAYS[1 + step.when() % 4], step.what());
            case HALF_HOUR_OF_TICKS -> ticks(45, 40 * SECOND, step.what());
            case NEXT_SESSION -> moveTo(nextOpenMicros() + SECOND * 20 * (step.when() % 2) - 1);
            case TICK_OUTSIDE_HOURS -> {
                moveTo(nextOpenMicros() - 3600 * SECOND);
                send(Ticks.of(nowMicros, price / units));
            }
            case LATE_TICK -> send(Ticks.of(lateBy(delayMicros), price / units));
            case CLOCK -> {
                moveTo(nowMicros + Math.min(delayMicros, DAY));
                send(new Clock(nowMicros));
            }
            case CONTRACT -> contract(who, step.what(), step.when() % 3 == 0 ? delayMicros : 0);
            case WITHDRAWAL -> {
                forgetRecordsOf(who);
                inEffectFromMicros.remove(who);
                send(new Withdrawal(id(who), SYMBOL, null));
            }
            case QUOTES -> IntStream.rangeClosed(0, who).forEach(each -> quote(each, nowMicros, step.what() + each));
            case LATE_QUOTE -> quote(who, lateBy(delayMicros), step.what());
            case SPLIT -> declare(InstrumentAction.Type.SPLIT, step.when(), SPLITS[step.what() % SPLITS.length]);
            case DIVIDEND -> declare(InstrumentAction.Type.DIVIDEND, step.when(), 0.5 + step.what() % 3);
            case WRONG_CLOCK_AND_RESET -> {
                repeatable.removeIf(input -> !(input instanceof InstrumentAction));
                send(new Clock(nowMicros + 2 * DAY));
                send(new Reset(nowMicros));
            }
            case EVENT ->
                declare(
                        InstrumentAction.Type.EVENT,
                        step.when(),
                        new double[] {0.06, Double.NaN, 0.3}[step.what() % 3]);
            case FILL -> fill(who, step.what(), lateBy(delayMicros));
            case REPEAT -> {
                if (!repeatable.isEmpty()) {
                    lines.add(new Line(repeatable.get(step.who() % repeatable.size()), null, true));
                }
            }
            case RESTORE -> lines.add(new Line(null, null, false));
            default -> playMistake(step, who, delayMicros);
        }
    }

    private void playMistake(Step step, int who, long delayMicros) {
        long anyMicros = nowMicros + (step.who() % 2 == 0 ? delayMicros : -delayMicros);
        double ratio = SPLITS[step.what() % SPLITS.length];
        switch (step.kind()) {
            case UNDECLARED_MOVE -> {
                price /= ratio;
                ticks(5, SECOND, 0);
            }
            case ANY_ACTION -> {
                InstrumentAction.Type type = List.of(InstrumentAction.Type.values())
                        .get(step.who() / 2 % InstrumentAction.Type.values().length);
                double[] values = type == InstrumentAction.Type.SPLIT
                        ? new double[] {2, 1.25, 7, 1.5, 0.1, 1, 1e4, 1e-4}
                        : type == InstrumentAction.Type.EVENT
                                ? new double[] {0, 1, Double.NaN, 1e-200}
                                : new double[] {0, 1, 10, 96, 500};
                long atMicros = step.when() % 2 == 0 ? anyMicros : lastActionMicros;
                repeatable.add(send(new InstrumentAction(type, atMicros, values[step.what() % values.length])));
            }
            case ANY_CONTRACT -> {
                Contract usual = terms(who, -10, step.when() < 30 ? null : anyMicros);
                repeatable.add(send(
                        switch (step.what() / SPLITS.length % 6) {
                            case 0, 1 -> usual.afterSplit(ratio);
                            case 2 ->
                                usual.withSecondary(
                                        usual.strike() * 1.05, usual.expiry().plusSeconds(86_400));
                            case 3 -> usual.withMultiplier(10);
                            case 4 ->
                                usual.withUnderlyingKind(UnderlyingKind.FUTURE).withSigma(0.2);
                            default -> new Withdrawal(id(who), SYMBOL, Micros.toInstant(anyMicros));
                        }));
            }
            case EXTREME_CONTRACT -> send(Mistakes.extremeContract(step, id(who), nowMicros));
            case ANY_QUOTE -> send(Mistakes.anyQuote(step, id(who), anyMicros));
            case ANY_FILL -> repeatable.add(send(Mistakes.anyFill(step, id(who), anyMicros)));
            case EXTREME_TICKS -> {
                double extreme = new double[] {1e-100, 1e100, 0, -1, Double.NaN, 1e-5}[step.what() % 6];
                IntStream.range(0, 5).forEach(i -> send(Ticks.of(nowMicros += SECOND, extreme)));
            }
            case RESET -> {
                nowMicros -= delayMicros;
                send(new Reset(nowMicros));
            }
            case SILENCE -> lines.add(new Line(null, Duration.ofMillis(delayMicros / 1000), false));
            default -> throw new AssertionError(step);
        }
    }

    private void ticks(int count, long gapMicros, int seed) {
        Random random = new Random(seed);
        long[] timesMicros = new long[count];
        double[] prices = new double[count];
        for (int i = 0; i < count; i++) {
            moveTo(Math.max(
                    nowMicros + gapMicros,
                    NYSE.sessionAtOrAfter(nowMicros + gapMicros).openMicros()));
            price *= 1 + 0.004 * (random.nextDouble() - 0.5);
            timesMicros[i] = nowMicros;
            prices[i] = price / units;
        }
        // The first few ticks after a gap may be held for confirmation.
        scheduledMicros.removeIf(time -> count >= 5 && time <= timesMicros[count - 5]);
        send(Ticks.wrap(timesMicros, prices));
    }

    private long nextOpenMicros() {
        Session session = NYSE.sessionAtOrAfter(nowMicros);
        return session.openMicros() - 3600 * SECOND > nowMicros
                ? session.openMicros()
                : NYSE.sessionAtOrAfter(session.closeMicros() + 1).openMicros();
    }

    /** A late record is in today's units, so it must not be dated before the last action. */
    private long lateBy(long delayMicros) {
        return Math.max(nowMicros - delayMicros, lastActionMicros);
    }

    private void moveTo(long timeMicros) {
        nowMicros = Math.max(nowMicros, timeMicros);
        while (!ahead.isEmpty() && ahead.get(0).atMicros() <= nowMicros) {
            InstrumentAction action = ahead.remove(0);
            lastActionMicros = action.atMicros();
            if (action.type() != InstrumentAction.Type.SPLIT) {
                price = action.restate(price);
                continue;
            }
            lastSplitTime = Micros.toInstant(action.atMicros());
            if (hasSplits) {
                units *= action.value();
                optionsPerFirst *= action.value() >= 2 ? action.value() : 1;
            }
        }
    }

    /** Actions are declared in the order of their times, at midnight, at the open or in a moment. */
    private void declare(InstrumentAction.Type type, int when, double value) {
        long atMicros =
                new long[] {nextOpenMicros(), nextOpenMicros() - 34_200 * SECOND, nowMicros + 3 * SECOND}[when % 3];
        if (atMicros <= nowMicros
                || (!ahead.isEmpty() && atMicros <= ahead.get(ahead.size() - 1).atMicros())) {
            return;
        }
        double unitsByThen = ahead.stream()
                .filter(action -> hasSplits && action.type() == InstrumentAction.Type.SPLIT)
                .mapToDouble(InstrumentAction::value)
                .reduce(units, (one, other) -> one * other);
        if (type == InstrumentAction.Type.SPLIT && Math.abs(Math.log(splitsDeclared * value)) > Math.log(100)) {
            return; // Strikes of a few cents could no longer be told apart.
        }
        splitsDeclared *= type == InstrumentAction.Type.SPLIT ? value : 1;
        ahead.add(new InstrumentAction(type, atMicros, value));
        repeatable.add(send(
                type == InstrumentAction.Type.DIVIDEND
                        ? new InstrumentAction(type, atMicros, value / unitsByThen)
                        : hasSplits || type == InstrumentAction.Type.EVENT
                                ? new InstrumentAction(type, atMicros, value)
                                : new InstrumentAction(InstrumentAction.Type.ROLL, atMicros, 0)));
    }

    /**
     * A contract is written in today's terms, and says so with the last split's time. A first record is not scheduled
     * beyond a split, since it would then have to be written in that split's terms.
     */
    private void contract(int who, int what, long delayMicros) {
        boolean isKnown = inEffectFromMicros.getOrDefault(who, Long.MAX_VALUE) < nowMicros - 3 * DAY / 2;
        boolean waits = delayMicros > 0 && (isKnown || delayMicros <= 2 * SECOND) && (isKnown || ahead.isEmpty());
        Long fromMicros =
                waits ? (Long) (nowMicros + delayMicros) : lastSplitTime == null ? null : Micros.of(lastSplitTime);
        Contract contract = terms(who, new int[] {-10, 0, 0, 25, -12}[what % 5], fromMicros);
        if (Micros.of(contract.expiry()) <= nowMicros + delayMicros) {
            return;
        }
        forgetRecordsOf(who);
        Optional.ofNullable(fromMicros).ifPresent(scheduledMicros::add);
        inEffectFromMicros.merge(who, waits ? fromMicros : nowMicros, (earlier, later) -> isKnown ? earlier : later);
        repeatable.add(send(contract));
    }

    private Contract terms(int who, double position, Long fromMicros) {
        long expiryMicros =
                NYSE.sessionAtOrAfter(START + (who == 4 ? 2 : 18) * DAY).closeMicros();
        if (who == 5) {
            expiryMicros = NYSE.sessionAtOrAfter(START + DAY / 2).openMicros();
        }
        return new Contract(
                id(who),
                SYMBOL,
                who == 3 ? OptionType.PUT : OptionType.CALL,
                firstStrike(who) / units,
                Micros.toInstant(expiryMicros),
                0.04,
                0,
                position * optionsPerFirst,
                null,
                null,
                fromMicros == null ? null : Micros.toInstant(Math.min(fromMicros, expiryMicros - 1)),
                who == 3 && position == 25 ? ExerciseStyle.AMERICAN : ExerciseStyle.EUROPEAN,
                100 * units / optionsPerFirst,
                UnderlyingKind.SPOT,
                null);
    }

    private void quote(int who, long timeMicros, int what) {
        // A record that falls due in a long gap has no use for a much later quote. Only with a split does it keep the
        // earlier one.
        if (scheduledMicros.floor(nowMicros - 300 * SECOND) != null) {
            return;
        }
        if (inEffectFromMicros.getOrDefault(who, Long.MAX_VALUE) > timeMicros) {
            return;
        }
        double gain = (who == 3 ? -1 : 1) * (price - firstStrike(who));
        double mid = (Math.max(0, gain) + 1 + what % 4 * 0.5) / units;
        double halfSpread = (0.011 + what % 7 * 0.02) / units;
        OptionQuote quote =
                new OptionQuote(id(who), timeMicros, what % 11 == 10 ? null : mid - halfSpread, mid + halfSpread);
        // A quote that is far ahead of the ticks is taken to have a wrong time, so a much older one may replace it.
        repeatable.removeIf(input -> input instanceof OptionQuote earlier
                && earlier.contractId().equals(quote.contractId())
                && (earlier.timeMicros() == timeMicros
                        || NYSE.tradingSecondsBetween(earlier.timeMicros(), timeMicros) >= 1800));
        repeatable.add(send(quote));
    }

    /** Ids are few, so many a fill corrects or busts an earlier one. */
    private void fill(int who, int what, long timeMicros) {
        boolean isShares = inEffectFromMicros.getOrDefault(who, Long.MAX_VALUE) > timeMicros || who >= 4;
        Fill fill = isShares
                ? new Fill("F" + what % 7, null, timeMicros, (what % 5 - 2) * 100 * units, price / units, 1)
                : new Fill("F" + what % 7, id(who), timeMicros, (what % 5 - 2) * optionsPerFirst, 3 / units, 1);
        repeatable.removeIf(
                input -> input instanceof Fill earlier && earlier.id().equals(fill.id()));
        repeatable.add(send(fill));
    }

    private void forgetRecordsOf(int who) {
        repeatable.removeIf(input -> (input instanceof ContractChange change
                        && change.id().equals(id(who)))
                || (input instanceof OptionQuote quote && quote.contractId().equals(id(who))));
    }

    private Incoming send(Incoming input) {
        lines.add(new Line(input, null, false));
        return input;
    }

    private static double firstStrike(int who) {
        return new double[] {100, 95, 103, 101, 100, 99}[who];
    }

    private static String id(int who) {
        return "K" + who;
    }

    @Override
    public String toString() {
        return lines.stream().map(Script::inWords).collect(Collectors.joining("\n"));
    }

    private static String inWords(Line line) {
        if (line.input() instanceof Ticks ticks) {
            int last = ticks.size() - 1;
            return ticks.size() + " ticks from " + Micros.toInstant(ticks.timeMicros(0)) + " to "
                    + Micros.toInstant(ticks.timeMicros(last)) + ", ending at " + ticks.price(last);
        }
        if (line.input() == null) {
            return line.silence() == null ? "restore" : "silence of " + line.silence();
        }
        return (line.isRepeat() ? "again " : "")
                + Pattern.compile("(?<=Micros=)\\d+")
                        .matcher(line.input().toString())
                        .replaceAll(micros ->
                                Micros.toInstant(Long.parseLong(micros.group())).toString());
    }
}
