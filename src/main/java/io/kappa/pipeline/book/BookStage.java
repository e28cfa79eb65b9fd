package io.kappa.pipeline.book;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.hedge.HedgeStage;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends each contract's entry with its price, at most once in the book's interval, and with every signal or change of
 * state. A round that was passed over is owed, and is sent when no later one takes its place.
 */
public final class BookStage implements StoredStage {
    private static final long NEVER = Long.MIN_VALUE;

    // A feed is silent after this long and this many of its usual gaps, or sooner if that makes an outage.
    private static final double LEAST_SILENCE_SECONDS = 30;
    private static final double USUAL_GAPS_OF_SILENCE = 3;

    private static final String OLD_QUOTES =
            "No quote can be used now, so the price rests on the last sigma that the market's quotes implied.";

    private final ChangedParts changed = new ChangedParts();
    private final SigmaSources sources;
    private final InstrumentSettings settings;
    private final PriceStage prices;
    private final HedgeStage hedges;
    private final Supplier<List<String>> feedWarnings;
    private final Consumer<BookEntry> entries;

    private long nextRoundMicros = NEVER;
    private long pricedMicros = NEVER;
    private int staleBits;
    private boolean followsBadPrice;

    private boolean isOwed;

    private boolean sendsRound;
    private List<String> warnings = List.of();

    public BookStage(
            InstrumentSettings settings,
            PriceStage prices,
            HedgeStage hedges,
            Supplier<List<String>> feedWarnings,
            Consumer<BookEntry> entries) {
        this.settings = settings;
        this.prices = prices;
        this.hedges = hedges;
        this.feedWarnings = feedWarnings;
        this.entries = entries;
        sources = new SigmaSources(settings.calendar(), changed);
    }

    public void onRound(long timeMicros) {
        sendsRound = timeMicros >= nextRoundMicros;
        isOwed = !sendsRound;
        if (sendsRound) {
            nextRoundMicros = timeMicros + Micros.of(settings.pricing().bookInterval());
            warnings = currentWarnings();
        }
    }

    public void onPriced(PricedContract priced, boolean isInRound, @Nullable HedgeSignal signal) {
        pricedMicros = Micros.of(priced.price().time());
        boolean hasNewSource = noteSource(priced);
        if (isInRound && sendsRound) {
            send(priced, signal);
        } else if (!isInRound || signal != null || hasNewSource) {
            warnings = currentWarnings();
            send(priced, signal);
        }
        if (priced.price().state() != ContractState.LIVE) {
            sources.forget(priced.contract().id());
        }
    }

    private boolean noteSource(PricedContract priced) {
        Forecast.Source source = priced.pricing().source();
        return source != null
                && priced.price().state() == ContractState.LIVE
                && sources.note(
                        priced.contract().id(), source, Micros.of(priced.price().time()));
    }

    public void onUnpriced(Contract contract, ContractState state, boolean isInRound) {
        if (state != ContractState.LIVE) {
            sources.forget(contract.id());
        }
        if (!isInRound || sendsRound) {
            entries.accept(BookEntries.unpriced(contract, state, hedges.quantity(contract)));
        }
    }

    /** A quote or an action has changed what the entries would say. */
    public void owe() {
        isOwed = true;
    }

    /** Call before the ticks are priced. */
    public void onTicks() {
        followsBadPrice = false;
        int left = staleBits & Staleness.OLD_FIT.bit();
        nextRoundMicros = left == staleBits ? nextRoundMicros : NEVER;
        staleBits = left;
    }

    /** A lone zero is a slip, but a negative price or a second bad one is how the market or the feed now is. */
    public void onBadPrice(double price) {
        if (followsBadPrice || (price < 0 && Double.isFinite(price))) {
            mark(Staleness.BAD_PRICES, true);
        }
        followsBadPrice = true;
    }

    public void onFailure() {
        mark(Staleness.FAILED, true);
    }

    public void onCalibration(Calibration calibration) {
        mark(
                Staleness.OLD_FIT,
                calibration.status() == CalibrationStatus.UNUSABLE
                        && prices.calibrationTime().isPresent());
    }

    /** A clock record that only ends the last tick's interval is no sign of silence. */
    public void onClock(long timeMicros, double usualGapSeconds) {
        if (timeMicros >= nextRoundMicros && isOwed) {
            sendOwed();
            nextRoundMicros = timeMicros + Micros.of(settings.pricing().bookInterval());
        }
        if (prices.canPrice()
                && timeMicros > Clock.closing(prices.spotMicros(), settings).timeMicros()) {
            checkSilence(timeMicros, usualGapSeconds);
        }
    }

    /** For a live feed that has brought no usable tick for this long by the wall clock. */
    public void onSilence(Duration silence, double usualGapSeconds) {
        if (silence.compareTo(settings.pricing().bookInterval()) >= 0) {
            sendOwed();
        }
        if (prices.canPrice()) {
            checkSilence(prices.spotMicros() + Micros.of(silence), usualGapSeconds);
        }
    }

    private void checkSilence(long timeMicros, double usualGapSeconds) {
        double limit = Math.max(USUAL_GAPS_OF_SILENCE * usualGapSeconds, Math.min(LEAST_SILENCE_SECONDS, (double)
                settings.calibration().outage().toSeconds()));
        if (!prices.book().live().isEmpty()
                && settings.calendar().tradingSecondsBetween(prices.spotMicros(), timeMicros) > limit) {
            mark(Staleness.SILENT, true);
        }
    }

    private void mark(Staleness cause, boolean holds) {
        int bits = holds ? staleBits | cause.bit() : staleBits & ~cause.bit();
        if (bits != staleBits) {
            staleBits = bits;
            if (prices.canPrice()) {
                isOwed = true;
                nextRoundMicros = NEVER;
                sendOwed();
            }
        }
    }

    /** A tick that waits to be priced will bring a round of its own. */
    public void sendOwed() {
        if (isOwed && !prices.holdsUnpricedTick()) {
            isOwed = false;
            warnings = currentWarnings();
            prices.revalue(
                    pricedMicros,
                    priced -> {
                        noteSource(priced);
                        send(priced, null);
                    },
                    contract -> onUnpriced(contract, ContractState.LIVE, false));
        }
    }

    public void rewind(long toMicros) {
        nextRoundMicros = NEVER;
        pricedMicros = Math.min(pricedMicros, toMicros);
    }

    /** Changes whenever the wall clock has changed what is stored. */
    public int condition() {
        return staleBits << 1 | (isOwed ? 1 : 0);
    }

    private void send(PricedContract priced, @Nullable HedgeSignal signal) {
        boolean isLive = priced.price().state() == ContractState.LIVE;
        List<String> all = new ArrayList<>(0);
        if (priced.isInDoubt()) {
            all.add(BookEntry.SIGNALS_HELD_BACK);
        }
        if (isLive && priced.pricing().isFromOldQuotes()) {
            all.add(OLD_QUOTES);
        }
        boolean isStale = staleBits != 0 || !all.isEmpty();
        all.addAll(warnings);
        sources.warning(priced.contract().id(), Micros.of(priced.price().time()))
                .ifPresent(all::add);
        entries.accept(BookEntries.priced(priced, BookHedge.of(priced, hedges, signal), isStale, List.copyOf(all)));
    }

    private List<String> currentWarnings() {
        List<String> ofFeed = feedWarnings.get();
        return staleBits == 0
                ? ofFeed
                : Stream.concat(
                                Stream.of(Staleness.values())
                                        .filter(cause -> (staleBits & cause.bit()) != 0)
                                        .map(cause -> cause.warning),
                                ofFeed.stream())
                        .toList();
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
