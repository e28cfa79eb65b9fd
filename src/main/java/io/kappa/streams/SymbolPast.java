package io.kappa.streams;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.TopicReader.Place;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one symbol's live records on the input topics add up to: its contracts, actions, fills and resets, and the time it has reached. */
public final class SymbolPast {
    private final Map<Slot, InstrumentAction> actions = new LinkedHashMap<>();

    /** Replacements and cancellations that came when the ticks had passed their action. */
    private final Map<Slot, InstrumentAction> lateChanges = new HashMap<>();

    private final List<PlacedReset> resets = new ArrayList<>();
    private final Map<Integer, Long> lastOffsetByPartition = new HashMap<>();
    private final List<PlacedContract> contracts = new ArrayList<>();

    /** For each of the first contracts, the time that had been reached when it came. The rest came after every tick. */
    private final List<OptionalLong> reachedAtContracts = new ArrayList<>();

    private final Map<String, Fill> fills = new HashMap<>();
    private double lastPrice = Double.NaN;
    private OptionalLong firstTickMicros = OptionalLong.empty();

    /**
     * The time of the last tick sent, or of a clock or reset since. It is not the greatest time seen, which one wrong
     * tick would spoil for good.
     */
    private OptionalLong reachedMicros = OptionalLong.empty();

    /** A later action in the same slot replaces the earlier. */
    private record Slot(InstrumentAction.Type type, long atMicros) {}

    private record PlacedContract(Place place, ContractChange change) {}

    private record PlacedReset(Place place, long toMicros) {}

    /** The actions that stand, past or ahead. One that was sent late counts, since its move happened all the same. */
    public List<InstrumentAction> actions() {
        return actions.values().stream()
                .filter(action -> !action.isCancellation())
                .toList();
    }

    /**
     * Up to two estimates of the instrument's time: by the topic, and by its last calibration. They can differ, since
     * the topic may end in ticks that were rejected, and a calibration lags, or may be from before a reset.
     */
    public LongStream reachedMicrosWith(@Nullable Instant calibrated) {
        return LongStream.concat(
                reachedMicros.stream(), Stream.ofNullable(calibrated).mapToLong(Micros::of));
    }

    public OptionalLong firstTickMicros() {
        return firstTickMicros;
    }

    /** Each contract's record in order, with the time that the topic's ticks had reached when it came. */
    public <T> List<T> contracts(BiFunction<ContractChange, OptionalLong, T> pair) {
        return IntStream.range(0, contracts.size())
                .mapToObj(i -> pair.apply(
                        contracts.get(i).change(),
                        i < reachedAtContracts.size() ? reachedAtContracts.get(i) : reachedMicros))
                .toList();
    }

    /** The price of the last tick sent. NaN if there is none. */
    public double lastPrice() {
        return lastPrice;
    }

    /** The latest fill of each id. */
    public Map<String, Fill> fills() {
        return fills;
    }

    /** Takes all of the contracts topic first, and then the ticks topic, each in its order. */
    void add(Place place, Incoming input) {
        if (input instanceof ContractChange change) {
            contracts.add(new PlacedContract(place, change));
            return;
        }
        while (reachedAtContracts.size() < contracts.size()
                && !contracts
                        .get(reachedAtContracts.size())
                        .place()
                        .brokerTime()
                        .isAfter(place.brokerTime())) {
            reachedAtContracts.add(reachedMicros);
        }
        lastOffsetByPartition.put(place.partition(), place.offset());
        if (input instanceof Ticks ticks) {
            if (ticks.size() > 0 && Micros.isInRange(ticks.timeMicros(ticks.size() - 1))) {
                if (firstTickMicros.isEmpty() && Micros.isInRange(ticks.timeMicros(0))) {
                    firstTickMicros = OptionalLong.of(ticks.timeMicros(0));
                }
                moveTo(ticks.timeMicros(ticks.size() - 1));
                lastPrice = ticks.price(ticks.size() - 1);
            }
        } else if (input instanceof Fill fill) {
            fills.put(fill.id(), fill);
        } else if (input instanceof Clock clock) {
            reachedMicros.ifPresent(reached -> moveTo(Math.max(reached, clock.timeMicros())));
        } else if (input instanceof Reset reset) {
            resets.add(new PlacedReset(place, reset.toMicros()));
            reachedMicros.ifPresent(reached -> moveTo(Math.min(reached, reset.toMicros())));
        } else if (input instanceof InstrumentAction action) {
            declare(action);
        }
    }

    private void declare(InstrumentAction action) {
        Slot slot = new Slot(action.type(), action.atMicros());
        InstrumentAction earlier = actions.get(slot);
        boolean wasTaken = earlier != null
                && !earlier.isCancellation()
                && action.atMicros() <= reachedMicros.orElse(Long.MIN_VALUE);
        (wasTaken ? lateChanges : actions).put(slot, action);
    }

    /** If time goes back before an action, only a wrong clock had passed it, and a change to it was not late. */
    private void moveTo(long timeMicros) {
        reachedMicros = OptionalLong.of(timeMicros);
        lateChanges.forEach((slot, change) -> {
            if (slot.atMicros() > timeMicros) {
                actions.put(slot, change);
            }
        });
        lateChanges.keySet().removeIf(slot -> slot.atMicros() > timeMicros);
    }

    boolean hasPassedActionAfter(long timeMicros) {
        return actions().stream()
                .anyMatch(action ->
                        action.atMicros() > timeMicros && action.atMicros() <= reachedMicros.orElse(Long.MIN_VALUE));
    }

    /** Whether the record at this place had arrived when the topic was read. */
    boolean includes(Place place) {
        return place.offset() <= lastOffsetByPartition.getOrDefault(place.partition(), -1L);
    }

    /** The latest time that a tick at this place may have, if no later reset is to take it back. */
    long latestKeptMicros(Place place) {
        return resets.stream()
                .filter(reset -> isAfter(reset.place(), place))
                .mapToLong(PlacedReset::toMicros)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** Producers with other partitioners put one symbol in several partitions, whose offsets cannot be compared. */
    private static boolean isAfter(Place one, Place other) {
        return one.partition() == other.partition()
                ? one.offset() > other.offset()
                : one.brokerTime().isAfter(other.brokerTime());
    }
}
