package io.kappa.tickfile.contracts;

import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.InstrumentAction;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What a running pipeline already has of one underlying.
 *
 * @param firstTickMicros the time of the first tick that its topic still holds
 * @param reachedMicros the instrument's time
 * @param contracts in the order in which they were sent
 * @param strikesInBook by id, the strikes that the live contracts have now
 * @param lastPrice that of its last tick; NaN if the topic holds none
 * @param fills by id, the latest of those that the topic still holds
 */
public record SentBefore(
        List<InstrumentAction> actions,
        OptionalLong firstTickMicros,
        OptionalLong reachedMicros,
        List<Sent> contracts,
        Map<String, Double> strikesInBook,
        double lastPrice,
        Map<String, Fill> fills) {
    /** For a run that starts a pipeline of its own. */
    public static final SentBefore NOTHING = new SentBefore(
            List.of(), OptionalLong.empty(), OptionalLong.empty(), List.of(), Map.of(), Double.NaN, Map.of());

    /** A record, with the instrument's time when it came. That is empty if no tick on the topic came before it. */
    public record Sent(ContractChange change, OptionalLong reachedMicros) {}
}
