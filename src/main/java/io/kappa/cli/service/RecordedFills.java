package io.kappa.cli.service;

import io.kappa.KappaException;
import io.kappa.cli.terminal.Terminal;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.feed.Playback;
import io.kappa.text.Words;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.contracts.RecordedFill;
import io.kappa.tickfile.contracts.SentBefore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A recording's fills in the order in which they are due: the shares of a broker's export, and then a file's trades. */
final class RecordedFills {
    /** With the symbol, the id under which an export's shares are held. It is fixed, so that a later export replaces them. */
    private static final String SHARES_ID = "position-";

    private final List<RecordedFill> fills = new ArrayList<>();
    private final SortedTicks ticks;
    private final @Nullable RunningPipeline pipeline;
    private final Terminal terminal;

    /** {@code pipeline} is null for one that starts with this recording. */
    RecordedFills(SortedTicks ticks, @Nullable RunningPipeline pipeline, Terminal terminal) {
        this.ticks = ticks;
        this.pipeline = pipeline;
        this.terminal = terminal;
    }

    /** Takes the shares by symbol. They go before the first tick, so that no order is made without them. */
    void addShares(Map<String, Double> shares) {
        List<String> unpriced = new ArrayList<>();
        shares.forEach((symbol, quantity) -> {
            Fill fill = asFill(symbol, quantity);
            if (fill == null) {
                unpriced.add(symbol);
            } else {
                fills.add(new RecordedFill(symbol, fill, Long.MIN_VALUE));
            }
        });
        if (!unpriced.isEmpty()) {
            terminal.note("Warning: the shares of " + Words.some(unpriced)
                    + " are left out, as no tick gives them a price to count their gain from. "
                    + (pipeline == null ? "Give their ticks too." : "Publish this file again once they tick."));
        }
    }

    /** Shares have no cost, so their gain counts from the first price. A pipeline that has as many keeps its price. */
    private @Nullable Fill asFill(String symbol, double quantity) {
        SentBefore sent = pipeline == null ? SentBefore.NOTHING : pipeline.apply(symbol);
        Fill earlier = sent.fills().get(SHARES_ID + symbol);
        if (earlier != null && earlier.quantity() == quantity) {
            return earlier;
        }
        boolean isLive = sent.lastPrice() > 0;
        double price = isLive ? sent.lastPrice() : ticks.firstPrice(symbol);
        OptionalLong timeMicros = isLive ? sent.reachedMicros() : ticks.firstMicros(symbol);
        try {
            return price > 0 && timeMicros.isPresent()
                    ? new Fill(SHARES_ID + symbol, null, timeMicros.getAsLong(), quantity, price, 0)
                    : null;
        } catch (IllegalArgumentException e) {
            throw new KappaException(
                    "For the shares of " + symbol + " in the contracts file, " + e.getMessage()
                            + ". Correct their row.",
                    e);
        }
    }

    /** Call after {@link #addShares}. */
    void addFile(List<RecordedFill> read) {
        fills.addAll(read);
        Set<String> strangers = new TreeSet<>();
        read.forEach(fill -> strangers.add(fill.underlying()));
        ticks.symbols().forEach(strangers::remove);
        if (pipeline == null && !strangers.isEmpty()) {
            terminal.note("The files have no ticks of " + Words.some(strangers)
                    + ", though there are fills for that. Check the spelling.");
        }
    }

    /** By underlying, the contracts that a fill may name. */
    Map<String, Set<String>> contractIds(List<ContractChange> inFiles) {
        Map<String, Set<String>> ids = pipeline == null ? new HashMap<>() : pipeline.contractIds();
        inFiles.forEach(change -> ids.computeIfAbsent(change.underlying(), unused -> new HashSet<>())
                .add(change.id()));
        return ids;
    }

    int count() {
        return fills.size();
    }

    /** Starts a playing. Given a time, the result sends the fills that are due before it and that it has not yet sent. */
    LongConsumer sender(Playback playback) {
        return new LongConsumer() {
            private int sent;

            @Override
            public void accept(long timeMicros) {
                while (sent < fills.size() && fills.get(sent).dueMicros() < timeMicros) {
                    RecordedFill next = fills.get(sent++);
                    playback.inOrder(next.underlying(), next.fill());
                }
            }
        };
    }
}
