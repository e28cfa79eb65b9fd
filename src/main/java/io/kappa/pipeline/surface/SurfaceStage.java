package io.kappa.pipeline.surface;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.quotes.QuoteChain;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Keeps each expiry's latest fit, and decides when to make a new one: after its quotes have changed, and at most once in the
 * interval. An expiry's first fit does not wait for that, and nor does one that has twice the quotes of the last, as when
 * a chain is still arriving.
 */
public final class SurfaceStage implements PartOwner {
    private static final String SLICE_PREFIX = "slice/";
    private static final String REQUOTED_PREFIX = "requoted/";
    private static final String NEXT_FIT_PART = "next-fit";

    private final boolean isWanted;
    private final long intervalMicros;
    private final ChangedParts changed;
    private final NavigableMap<Instant, ExpirySlice> byExpiry = new TreeMap<>();
    private final Set<Instant> requoted = new HashSet<>();
    private long nextFitMicros = Long.MIN_VALUE;
    private List<ExpirySlice> slices = List.of();

    public SurfaceStage(InstrumentSettings settings, ChangedParts changed) {
        this.changed = changed;
        isWanted = Set.of(Volatility.SURFACE, Volatility.MARKET)
                .contains(settings.pricing().volatility());
        intervalMicros = Micros.of(settings.calibration().interval());
    }

    /** Whether the settings have prices come from it. */
    public boolean isWanted() {
        return isWanted;
    }

    /** Those that have not expired by this time, nearest first. */
    public List<ExpirySlice> slicesAt(long timeMicros) {
        int first = 0;
        while (first < slices.size() && Micros.of(slices.get(first).expiry()) <= timeMicros) {
            first++;
        }
        return first == 0 ? slices : slices.subList(first, slices.size());
    }

    public void onQuote(Instant expiry) {
        if (isWanted && requoted.add(expiry)) {
            changed.put(REQUOTED_PREFIX + Micros.of(expiry), out -> {});
        }
    }

    /** The expiries that may be fitted at this time of the instrument's. */
    public List<Instant> due(long nowMicros, QuoteChain quotes) {
        return requoted.isEmpty()
                ? List.of()
                : requoted.stream()
                        .filter(expiry -> {
                            ExpirySlice last = byExpiry.get(expiry);
                            return nowMicros >= nextFitMicros
                                    || last == null
                                    || quotes.count(expiry) >= 2 * last.sample().listed();
                        })
                        .sorted()
                        .toList();
    }

    /** Fits those of the {@link #due} expiries whose quotes allow it. Says whether there was any. */
    public boolean refit(List<Instant> due, long nowMicros, QuotedMarket market, Predicate<String> isTrusted) {
        List<ExpiryQuotes> ready = new ArrayList<>();
        for (Instant expiry : due) {
            ExpiryQuotes quotes = new ExpiryQuotes(market, expiry, isTrusted);
            boolean isOver = Micros.of(expiry) - nowMicros < Forward.LEAST_MICROS
                    || market.quotes().count(expiry) == 0;
            if (!isOver && !isEnough(quotes, market)) {
                continue;
            }
            settle(expiry);
            if (!isOver) {
                ready.add(quotes);
            }
        }
        List<ExpirySlice> fitted = ready.isEmpty() ? List.of() : SurfaceFit.of(market, ready, slicesAt(nowMicros));
        fitted.forEach(this::put);
        if (!fitted.isEmpty() && nowMicros >= nextFitMicros) {
            fitNextAt(nowMicros + intervalMicros);
        }
        return !fitted.isEmpty();
    }

    /** After an open, quotes come back one by one, and the first few must not replace the shape that all of them gave. */
    private boolean isEnough(ExpiryQuotes quotes, QuotedMarket market) {
        ExpirySlice last = byExpiry.get(quotes.expiry);
        boolean hasOnlyLostQuotes = last != null
                && quotes.current() < last.sample().current()
                && quotes.newestMicros() <= last.sample().newestMicros();
        return quotes.current() > 0
                && !hasOnlyLostQuotes
                && (last == null
                        || 2 * quotes.current()
                                >= Math.min(
                                        last.sample().current(), market.quotes().count(quotes.expiry))
                        || !market.quoteRule().isLately(last.sample().newestMicros()));
    }

    private void settle(Instant expiry) {
        requoted.remove(expiry);
        changed.delete(REQUOTED_PREFIX + Micros.of(expiry));
    }

    private void fitNextAt(long timeMicros) {
        nextFitMicros = timeMicros;
        changed.put(NEXT_FIT_PART, out -> out.putLong(timeMicros));
    }

    /** Says whether any had. */
    public boolean dropExpiredBy(long timeMicros) {
        boolean hasAny = !slices.isEmpty() && Micros.of(slices.get(0).expiry()) <= timeMicros;
        if (hasAny) {
            drop(slice -> Micros.of(slice.expiry()) <= timeMicros);
        }
        return hasAny;
    }

    /** The action has just moved the spot. */
    public void onAction(InstrumentAction action) {
        slices.forEach(slice -> put(slice.restated(Restatement.of(action))));
    }

    /** The split was declared after the price had moved, so only the fits from before that move are restated. */
    public void onLateSplit(InstrumentAction split, double spot) {
        for (ExpirySlice slice : slices) {
            ExpirySlice restated = slice.restated(Restatement.of(split));
            if (Math.abs(Math.log(restated.spot() / spot)) < Math.abs(Math.log(slice.spot() / spot))) {
                put(restated);
            }
        }
    }

    public void takeBack(InstrumentAction action) {
        slices.stream()
                .filter(slice -> action.changesTerms() || slice.fitMicros() < action.atMicros())
                .forEach(slice -> put(slice.restated(Restatement.of(action).inverse())));
    }

    /** Drops the fits that a reset has shown to have a wrong time. The quotes that are left may give new ones. */
    public void rewind(long toMicros) {
        slices.stream().filter(slice -> slice.fitMicros() > toMicros).forEach(slice -> onQuote(slice.expiry()));
        drop(slice -> slice.fitMicros() > toMicros);
        if (nextFitMicros > toMicros) {
            fitNextAt(toMicros);
        }
    }

    private void put(ExpirySlice slice) {
        byExpiry.put(slice.expiry(), slice);
        slices = List.copyOf(byExpiry.values());
        changed.put(SLICE_PREFIX + Micros.of(slice.expiry()), slice::write);
    }

    private void drop(Predicate<ExpirySlice> isDropped) {
        slices.stream().filter(isDropped).forEach(slice -> {
            byExpiry.remove(slice.expiry());
            changed.delete(SLICE_PREFIX + Micros.of(slice.expiry()));
        });
        slices = List.copyOf(byExpiry.values());
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.startsWith(SLICE_PREFIX)) {
            ExpirySlice slice = ExpirySlice.read(in);
            byExpiry.put(slice.expiry(), slice);
        } else if (name.startsWith(REQUOTED_PREFIX)) {
            requoted.add(Micros.toInstant(Long.parseLong(name.substring(REQUOTED_PREFIX.length()))));
        } else if (name.equals(NEXT_FIT_PART)) {
            nextFitMicros = in.getLong();
        }
    }

    /** State from other settings may have fits that nobody wants, or quotes that have never been fitted. */
    public void finishRestore(QuoteChain quotes) {
        slices = List.copyOf(byExpiry.values());
        if (!isWanted) {
            drop(slice -> true);
            List.copyOf(requoted).forEach(this::settle);
        } else if (nextFitMicros == Long.MIN_VALUE) {
            quotes.expiries().forEach(this::onQuote);
        }
    }
}
