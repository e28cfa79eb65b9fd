package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Ticks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** One underlying's recorded input, held in memory so that many engines can play parts of it. Immutable. */
public final class MarketTape {
    /** As in the engine, a quote that is older than this is no market. */
    static final long FRESH_MICROS = 5 * Micros.PER_MINUTE;

    private final String symbol;
    private final InstrumentSettings settings;
    private final Map<String, Contract> contracts = new LinkedHashMap<>();
    private final List<ContractChange> amendments = new ArrayList<>();
    private final List<InstrumentAction> actions;
    private final List<Step> steps = new ArrayList<>();
    private final long firstTickMicros;

    /**
     * A moment at which books are marked and hedged: the last tick of an interval that has fresh quotes.
     *
     * @param inputs the quotes and single ticks since the step before, up to that tick
     */
    record Step(long timeMicros, Session session, List<Input> inputs) {}

    /** {@code inputs} are in the order of a replay, with one tick in each {@link Ticks}. */
    public MarketTape(String symbol, InstrumentSettings settings, List<Input> inputs) {
        this.symbol = symbol;
        this.settings = settings;
        Map<List<Object>, InstrumentAction> declared = new LinkedHashMap<>();
        List<Input> market = new ArrayList<>();
        for (Input input : inputs) {
            if (input instanceof ContractChange change) {
                if (!(change instanceof Contract contract) || contracts.putIfAbsent(change.id(), contract) != null) {
                    amendments.add(change);
                }
            } else if (input instanceof InstrumentAction action) {
                declared.put(List.of(action.type(), action.atMicros()), action);
            } else if (input instanceof Ticks || input instanceof OptionQuote) {
                market.add(input);
            }
        }
        actions = declared.values().stream()
                .filter(action -> !action.isCancellation())
                .sorted(Comparator.comparingLong(InstrumentAction::atMicros))
                .toList();
        firstTickMicros = market.stream()
                .filter(Ticks.class::isInstance)
                .mapToLong(MarketTape::timeOf)
                .findFirst()
                .orElse(Long.MAX_VALUE);
        cutIntoSteps(market);
    }

    private void cutIntoSteps(List<Input> market) {
        long intervalMicros = Micros.of(settings.calibration().interval());
        int[] ticks = IntStream.range(0, market.size())
                .filter(index -> market.get(index) instanceof Ticks)
                .toArray();
        int from = 0;
        long quoteMicros = Long.MIN_VALUE;
        for (int i = 0; i < ticks.length; i++) {
            if (ticks[i] > 0 && market.get(ticks[i] - 1) instanceof OptionQuote quote) {
                quoteMicros = quote.timeMicros();
            }
            long timeMicros = timeOf(market.get(ticks[i]));
            boolean endsInterval = i + 1 == ticks.length
                    || Math.floorDiv(timeOf(market.get(ticks[i + 1])) - 1, intervalMicros)
                            > Math.floorDiv(timeMicros - 1, intervalMicros);
            if (endsInterval && quoteMicros >= timeMicros - FRESH_MICROS) {
                Session session = settings.calendar().sessionAtOrAfter(timeMicros);
                if (session.openMicros() <= timeMicros) {
                    steps.add(new Step(timeMicros, session, market.subList(from, ticks[i] + 1)));
                    from = ticks[i] + 1;
                }
            }
        }
    }

    static long timeOf(Input tickOrQuote) {
        return tickOrQuote instanceof Ticks tick ? tick.timeMicros(0) : ((OptionQuote) tickOrQuote).timeMicros();
    }

    public String symbol() {
        return symbol;
    }

    public InstrumentSettings settings() {
        return settings;
    }

    /** The contracts with a position, as their first records state them. */
    public List<Contract> positions() {
        return contracts.values().stream()
                .filter(contract -> contract.position() != 0)
                .toList();
    }

    /** The withdrawals, and the records that follow a contract's first. No engine is sent them. */
    public List<ContractChange> amendments() {
        return Collections.unmodifiableList(amendments);
    }

    /** Whether the contract comes in after the first moment at which a book can be marked. */
    public boolean takesEffectLater(Contract contract) {
        return contract.effectiveFrom() != null
                && !steps.isEmpty()
                && Micros.of(contract.effectiveFrom()) > steps.get(0).timeMicros();
    }

    List<Step> steps() {
        return steps;
    }

    /** In the order of time. */
    List<InstrumentAction> actions() {
        return actions;
    }

    boolean lists(String contractId) {
        return contracts.containsKey(contractId);
    }

    /** The contract as the actions up to this time leave it. It has an effective time only if that is yet to come. */
    Contract termsAt(String contractId, long timeMicros) {
        Contract terms = Objects.requireNonNull(contracts.get(contractId), contractId);
        long statedMicros = firstTickMicros;
        if (terms.effectiveFrom() != null) {
            statedMicros = Micros.of(terms.effectiveFrom());
            terms = statedMicros > timeMicros ? terms : terms.withEffectiveFrom(null);
        }
        for (InstrumentAction action : actions) {
            if (action.changesTerms() && action.atMicros() > statedMicros && action.atMicros() <= timeMicros) {
                terms = terms.after(action);
            }
        }
        return terms;
    }
}
