package io.kappa.tickfile.contracts;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import io.kappa.text.Words;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.table.Cells;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The actions that the readers of contracts and quotes must allow for: those of the files, and those that a running
 * pipeline has. It also says which of them a contract's record is written before, by the engine's own rules.
 */
public final class KnownActions {
    private final Map<String, List<InstrumentAction>> inFiles;
    private final SortedTicks ticks;
    private final Function<String, TradingCalendar> calendars;
    private final Function<String, SentBefore> pipeline;
    private final Map<String, TermChanges> changes = new HashMap<>();
    private final Map<String, List<Stated>> statedBefore = new HashMap<>();

    /** A contract's record, and the period whose terms it is written in. */
    record Stated(ContractChange change, int period) {}

    /** {@code pipeline} may be slow. It is asked only when an option's symbol or terms have to be made out. */
    public KnownActions(
            Map<String, List<InstrumentAction>> inFiles,
            SortedTicks ticks,
            Function<String, TradingCalendar> calendars,
            Function<String, SentBefore> pipeline) {
        this.inFiles = inFiles;
        this.ticks = ticks;
        this.calendars = calendars;
        this.pipeline = pipeline;
    }

    TermChanges changesOf(String underlying) {
        return changes.computeIfAbsent(
                underlying,
                unused -> new TermChanges(
                        Stream.concat(
                                pipeline.apply(underlying).actions().stream(),
                                inFiles.getOrDefault(underlying, List.of()).stream()),
                        calendars.apply(underlying)));
    }

    boolean hasDividends(String underlying) {
        return inFiles.getOrDefault(underlying, List.of()).stream()
                .anyMatch(action -> action.type() == InstrumentAction.Type.DIVIDEND
                        || action.type() == InstrumentAction.Type.SPECIAL_DIVIDEND);
    }

    /** The time of the last tick that a running pipeline has of it. */
    OptionalLong reachedMicros(String underlying) {
        return pipeline.apply(underlying).reachedMicros();
    }

    /** The ticks' spelling of a name. XYZ1 is XYZ only if it has no ticks itself, and XYZ has a split that adjusts roots. */
    String underlyingNamed(String name, Underlyings underlyings) {
        String spelt = underlyings.spelling(name);
        return OptionSymbol.withoutRootDigit(name)
                .filter(stem -> !underlyings.hasTicks(spelt))
                .map(stem -> underlyings.spelling(OptionSymbol.underlyingOf(stem)))
                .filter(this::hasAdjustedRoots)
                .orElse(spelt);
    }

    /** The digit that a split of this underlying has added to the option's root, or 0. */
    int rootDigit(OptionSymbol option, String underlying) {
        return OptionSymbol.withoutRootDigit(option.root())
                .filter(stem -> Cells.key(OptionSymbol.underlyingOf(stem)).equals(Cells.key(underlying))
                        && hasAdjustedRoots(underlying))
                .map(stem -> Integer.parseInt(option.root().substring(stem.length())))
                .orElse(0);
    }

    private boolean hasAdjustedRoots(String underlying) {
        // This throws if the pipeline has taken an action that is not known here, which may be just such a split.
        sentBefore(underlying);
        return !changesOf(underlying).rootAdjustments().isEmpty();
    }

    /** The period in which the instrument will be when the files' contracts arrive. Empty if it has no tick anywhere. */
    OptionalInt currentPeriod(String underlying) {
        OptionalLong firstMicros = firstSpotMicros(underlying);
        return LongStream.concat(firstMicros.stream(), pipeline.apply(underlying).reachedMicros().stream())
                .mapToInt(changesOf(underlying)::periodAt)
                .max();
    }

    /** Actions restate nothing until there is a spot, and a tick outside trading hours gives none. */
    private OptionalLong firstSpotMicros(String underlying) {
        SentBefore sent = pipeline.apply(underlying);
        OptionalLong first = sent.reachedMicros().isPresent() ? sent.firstTickMicros() : ticks.firstMicros(underlying);
        return first.stream()
                .map(time -> Math.max(
                        time, calendars.apply(underlying).sessionAtOrAfter(time).openMicros()))
                .findFirst();
    }

    /** A record has the terms of the period in which it arrives, or of a later one in which it takes effect. */
    int periodOfRecord(String underlying, @Nullable Instant effectiveFrom, int arrivalPeriod) {
        return effectiveFrom == null
                ? arrivalPeriod
                : Math.max(arrivalPeriod, changesOf(underlying).periodAt(Micros.of(effectiveFrom)));
    }

    Stated stated(ContractChange change, int arrivalPeriod) {
        return new Stated(change, periodOfRecord(change.underlying(), change.effectiveFrom(), arrivalPeriod));
    }

    /**
     * The records that the pipeline already has.
     *
     * @throws KappaException if the pipeline has restated a contract by an action that is not known here
     */
    List<Stated> sentBefore(String underlying) {
        return statedBefore.computeIfAbsent(underlying, this::findPeriodsOfSent);
    }

    private List<Stated> findPeriodsOfSent(String underlying) {
        SentBefore sent = pipeline.apply(underlying);
        TermChanges its = changesOf(underlying);
        int current = currentPeriod(underlying).orElse(0);
        int first = firstSpotMicros(underlying).stream()
                .mapToInt(its::periodAt)
                .findFirst()
                .orElse(current);
        List<Stated> records = new ArrayList<>();
        Map<String, Boolean> isExplainedById = new TreeMap<>();
        for (SentBefore.Sent record : sent.contracts()) {
            int period = Math.max(first, its.periodAt(record.reachedMicros().orElse(Long.MIN_VALUE)));
            Double strikeNow = sent.strikesInBook().get(record.change().id());
            if (strikeNow != null && record.change() instanceof Contract contract) {
                boolean isUnchanged = Checks.areRoundedAlike(contract.strike(), strikeNow);
                OptionalInt written = its.periodOfStrike(contract.strike(), strikeNow, current);
                isExplainedById.merge(contract.id(), isUnchanged || written.isPresent(), Boolean::logicalOr);
                if (!isUnchanged && record.reachedMicros().isEmpty()) {
                    // The topic may have lost the ticks of the record's time. The book shows what has happened since.
                    period = Math.min(period, written.orElse(period));
                }
            }
            records.add(stated(record.change(), period));
        }
        isExplainedById.values().removeIf(isExplained -> isExplained);
        if (!isExplainedById.isEmpty()) {
            throw new KappaException("The pipeline has changed the strike of " + Words.some(isExplainedById.keySet())
                    + " for a split or a special dividend of " + underlying
                    + " that its ticks topic no longer holds, so quotes could land on the wrong option. Give that action"
                    + " again with --actions, at its original time. It is not applied twice.");
        }
        return records;
    }
}
