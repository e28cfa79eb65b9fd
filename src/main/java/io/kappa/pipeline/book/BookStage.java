package io.kappa.pipeline.book;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.contracts.SuspectedSplits;
import io.kappa.pipeline.hedge.HedgeStatus;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.SigmaChoice;
import io.kappa.pipeline.price.UnpricedContract;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Sends each contract's entry with its price, at most once in the book's interval, and with every signal or change of
 * state. A round that was passed over is <em>owed</em>, and so are entries that a quote or an action has outdated. The
 * engine values the contracts again for those when no later round takes their place.
 */
public final class BookStage implements StoredStage {
    private static final long NEVER = Long.MIN_VALUE;

    // A feed is silent after this long and this many of its usual gaps, or sooner if that makes an outage.
    private static final double LEAST_SILENCE_SECONDS = 30;
    private static final double USUAL_GAPS_OF_SILENCE = 3;

    private static final String NO_PRICE =
            "There is no price until the underlying has a spot and a usable fit, or a starting sigma.";
    private static final String OLD_QUOTES =
            "No quote can be used now, so the price rests on the last sigma that the market's quotes implied.";
    private static final String BEYOND_HISTORY =
            "The expiry lies far beyond the history that the forecast has learnt from, so trust neither the price nor the edge.";
    private static final String BEYOND_QUOTES =
            "The expiry lies far beyond the last that is quoted, so its sigma and its forward are a guess.";

    private final InstrumentSettings settings;
    private final SuspectedSplits splits;
    private final Consumer<BookEntry> entries;
    private final ChangedParts changed = new ChangedParts();
    private final SigmaSources sources;

    private long nextRoundMicros = NEVER;
    private long pricedMicros = NEVER;
    private int staleBits;
    private boolean followsBadPrice;
    private boolean isOwed;

    public BookStage(InstrumentSettings settings, SuspectedSplits splits, Consumer<BookEntry> entries) {
        this.settings = settings;
        this.splits = splits;
        this.entries = entries;
        sources = new SigmaSources(settings.calendar(), changed);
    }

    /** Every live contract is about to be priced. Says whether all their entries are due. */
    public boolean onRound(long timeMicros) {
        isOwed = timeMicros < nextRoundMicros;
        if (!isOwed) {
            startInterval(timeMicros);
        }
        return !isOwed;
    }

    public void startInterval(long timeMicros) {
        nextRoundMicros = timeMicros + Micros.of(settings.pricing().bookInterval());
    }

    /** Takes every price that is published. Says whether its sigma has a new source, which makes its entry due. */
    public boolean onPrice(PricedContract priced) {
        pricedMicros = Micros.of(priced.price().time());
        return noteSource(priced);
    }

    private boolean noteSource(PricedContract priced) {
        Forecast.Source source = priced.sigma().source().orElse(null);
        return source != null
                && priced.isLive()
                && sources.note(
                        priced.contract().id(), source, Micros.of(priced.price().time()));
    }

    /** {@code warnings} are those that hold for all of the underlying's contracts. */
    public void send(PricedContract priced, HedgeStatus hedge, List<String> warnings) {
        BookEntryDraft entry = outline(priced, warnings);
        entry.setValuation(priced);
        entry.setQuote(priced.market().quoteFigures(priced));
        entry.setHedge(hedge);
        send(entry);
    }

    /** Sends an entry with the contract's terms, its warnings, and its price with the time, source and edge. The rest is unset. */
    public void sendOutline(PricedContract priced, List<String> warnings) {
        BookEntryDraft entry = outline(priced, warnings);
        entry.edge = priced.market().edge(priced);
        send(entry);
    }

    private BookEntryDraft outline(PricedContract priced, List<String> warnings) {
        String id = priced.contract().id();
        noteSource(priced);
        List<String> all = new ArrayList<>(0);
        if (splits.isInDoubt(id)) {
            all.add(BookEntry.SIGNALS_HELD_BACK);
        }
        if (priced.isLive() && priced.sigma() instanceof SigmaChoice.Quoted quoted && quoted.isOld()) {
            all.add(OLD_QUOTES);
        }
        all.addAll(staleWarnings());
        BookEntryDraft entry =
                new BookEntryDraft(priced.contract(), priced.price().state());
        entry.stale = !all.isEmpty();
        all.addAll(warnings);
        if (priced.market().isFarBeyondHistory(priced)) {
            all.add(BEYOND_HISTORY);
        }
        if (priced.sigma() instanceof SigmaChoice.OnSurface surface && surface.isFarBeyondQuotes()) {
            all.add(BEYOND_QUOTES);
        }
        sources.warning(id, Micros.of(priced.price().time())).ifPresent(all::add);
        entry.warnings = List.copyOf(all);
        entry.time = priced.price().time();
        entry.price = priced.price().price();
        entry.source = priced.sigma().source().orElse(null);
        return entry;
    }

    public boolean isStale() {
        return staleBits != 0;
    }

    /** Why all of the underlying's prices are out of date. Empty if they are not. */
    public List<String> staleWarnings() {
        return staleBits == 0
                ? List.of()
                : Stream.of(Staleness.values())
                        .filter(cause -> (staleBits & cause.bit()) != 0)
                        .map(cause -> cause.warning)
                        .toList();
    }

    /** {@code targetQuantity} is what the contract's signals so far hold. */
    public void send(UnpricedContract unpriced, double targetQuantity) {
        BookEntryDraft entry = new BookEntryDraft(unpriced.contract(), unpriced.state());
        entry.warnings = List.of(NO_PRICE);
        entry.targetQuantity = targetQuantity;
        send(entry);
    }

    private void send(BookEntryDraft entry) {
        if (entry.state != ContractState.LIVE) {
            sources.forget(entry.contractId);
        }
        entries.accept(entry.toEntry());
    }

    /** A quote or an action has changed what the entries would say. */
    public void owe() {
        isOwed = true;
    }

    /** As {@link #owe}, and the next round does not wait for its interval. */
    public void oweAtOnce() {
        isOwed = true;
        nextRoundMicros = NEVER;
    }

    /** Whether entries are owed, and the interval allows them by this time. */
    public boolean isOwedBy(long timeMicros) {
        return isOwed && timeMicros >= nextRoundMicros;
    }

    /** Says whether entries were owed. If so, the caller sends them all. */
    public boolean takeOwed() {
        boolean wasOwed = isOwed;
        isOwed = false;
        return wasOwed;
    }

    /** The time of the last price. Owed entries are valued as of then, so that they agree with it. */
    public long pricedMicros() {
        return pricedMicros;
    }

    /** Call before good ticks are priced. They end every cause of staleness but an old fit. */
    public void onTicks() {
        followsBadPrice = false;
        int left = staleBits & Staleness.OLD_FIT.bit();
        nextRoundMicros = left == staleBits ? nextRoundMicros : NEVER;
        staleBits = left;
    }

    /**
     * Says whether the feed's prices now count as bad. A lone zero is a slip, but a negative price or a second bad one is
     * how the market or the feed now is.
     */
    public boolean onBadPrice(double price) {
        boolean isNoSlip = followsBadPrice || (price < 0 && Double.isFinite(price));
        followsBadPrice = true;
        return isNoSlip;
    }

    /** Whether a feed with no tick between these times has fallen silent. */
    public boolean isSilence(long spotMicros, long timeMicros, double usualGapSeconds) {
        double outageSeconds = (double) settings.calibration().outage().toSeconds();
        double limit =
                Math.max(USUAL_GAPS_OF_SILENCE * usualGapSeconds, Math.min(LEAST_SILENCE_SECONDS, outageSeconds));
        return settings.calendar().tradingSecondsBetween(spotMicros, timeMicros) > limit;
    }

    /** Says whether that is a change. */
    public boolean setStale(Staleness cause, boolean holds) {
        int before = staleBits;
        staleBits = holds ? staleBits | cause.bit() : staleBits & ~cause.bit();
        return staleBits != before;
    }

    public void rewind(long toMicros) {
        nextRoundMicros = NEVER;
        pricedMicros = Math.min(pricedMicros, toMicros);
    }

    /** A number that changes whenever the wall clock has changed what is stored. */
    public int condition() {
        return staleBits << 1 | (isOwed ? 1 : 0);
    }

    @Override
    public Format format() {
        return new Format(8, "BOOK", 2);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        out.putLong(nextRoundMicros).putLong(pricedMicros).put((byte) staleBits);
        StateBytes.putFlag(StateBytes.putFlag(out, followsBadPrice), isOwed);
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        nextRoundMicros = in.getLong();
        pricedMicros = in.getLong();
        staleBits = in.get();
        followsBadPrice = StateBytes.flag(in);
        isOwed = StateBytes.flag(in);
        changed.restored();
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String contractId, int version, ByteBuffer in) {
        sources.restorePart(contractId, in);
    }

    /** State from a release without a book owes all of it. */
    @Override
    public void restoreAbsent() {
        isOwed = true;
    }
}
