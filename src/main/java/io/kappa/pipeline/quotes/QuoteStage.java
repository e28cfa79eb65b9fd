package io.kappa.pipeline.quotes;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.PremiumUnit;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.ContractRestater;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.fields.RejectSink;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes option quotes in, in any order, and pairs each with its contract and with the spot of its own time. Tell it of
 * every tick and every change to a contract, and read the result with {@link #chain}.
 */
public final class QuoteStage implements PartOwner {
    private static final String UNKNOWN_PART = "unknown-quote";
    private static final long UNKNOWN_PAUSE_MICROS = 10 * Micros.PER_MINUTE;

    /** Release 1.1.0 kept the end of that pause as the second number of this part. */
    private static final String INHERITED_PART = "notes";

    /** A quote that lies this much trading time ahead of all else has a wrong time, and must not shut out later ones. */
    private static final double WRONG_TIME_SECONDS = 30 * 60;

    private final TradingCalendar calendar;
    private final boolean isInUnderlying;
    private final ContractRegistry contracts;
    private final ContractRestater terms;
    private final ChangedParts changed;
    private final Consumer<Instant> requotedExpiries;
    private final RejectSink rejects;
    private final LatestQuotes latest;
    private final EarlyQuotes early;
    private final SpotHistory spots;

    /** Until then, quotes for unknown contracts are dropped without a further reject. */
    private long unknownPauseEndMicros = Long.MIN_VALUE;

    private @Nullable ConvertedChain converted;

    private record ConvertedChain(QuoteChain asQuoted, double spot, QuoteChain inMoney) {}

    public QuoteStage(
            InstrumentSettings settings,
            ContractRegistry contracts,
            ContractRestater terms,
            ChangedParts changed,
            Consumer<Instant> requotedExpiries,
            RejectSink rejects) {
        this.requotedExpiries = requotedExpiries;
        calendar = settings.calendar();
        isInUnderlying = settings.pricing().premiumUnit() == PremiumUnit.UNDERLYING;
        this.contracts = contracts;
        this.terms = terms;
        this.changed = changed;
        this.rejects = rejects;
        latest = new LatestQuotes(changed);
        early = new EarlyQuotes(changed);
        spots = new SpotHistory(calendar, changed);
    }

    public boolean isEmpty() {
        return latest.isEmpty();
    }

    /** In money. It is the same object until there is a change. */
    public QuoteChain chain(double latestSpot) {
        QuoteChain asQuoted = latest.chain();
        if (!isInUnderlying) {
            return asQuoted;
        }
        if (converted == null || !converted.asQuoted().equals(asQuoted) || converted.spot() != latestSpot) {
            converted = new ConvertedChain(asQuoted, latestSpot, asQuoted.inMoney(latestSpot));
        }
        return converted.inMoney();
    }

    /** Says whether a live contract's quote has changed. */
    public boolean onQuote(OptionQuote quote, SpotAndTime now) {
        Contract contract = contracts.find(quote.contractId());
        if (contracts.waitingBy(quote.contractId(), quote.timeMicros()) instanceof Contract inEffect
                && (contract == null || !areListedAlike(contract, inEffect))) {
            early.keep(quote);
            return false;
        }
        if (contract == null) {
            rejectUnknown(quote, now.timeMicros());
            return false;
        }
        ContractQuote kept = latest.of(contract.id());
        if (terms.wasRestatedAfter(contract.id(), quote.timeMicros())
                || (kept != null && !replaces(quote, kept.quote(), now))) {
            return false;
        }
        double spot = quote.timeMicros() < now.spotMicros() ? spots.spotAt(quote.timeMicros(), now.spot()) : Double.NaN;
        latest.put(new ContractQuote(contract, quote, spot, kept == null ? null : kept.lastImplied()));
        requotedExpiries.accept(contract.expiry());
        return true;
    }

    private boolean replaces(OptionQuote offered, OptionQuote kept, SpotAndTime now) {
        if (kept.timeMicros() <= offered.timeMicros()) {
            return !kept.equals(offered);
        }
        return now.timeMicros() != Long.MIN_VALUE
                && calendar.tradingSecondsBetween(offered.timeMicros(), now.timeMicros()) < WRONG_TIME_SECONDS
                && calendar.tradingSecondsBetween(Math.max(now.timeMicros(), offered.timeMicros()), kept.timeMicros())
                        >= WRONG_TIME_SECONDS;
    }

    private void rejectUnknown(OptionQuote quote, long nowMicros) {
        if (nowMicros >= unknownPauseEndMicros) {
            endUnknownPauseAt(nowMicros + UNKNOWN_PAUSE_MICROS);
            rejects.reject(
                    RejectReason.UNKNOWN_CONTRACT,
                    "A quote names the contract \"" + quote.contractId()
                            + "\", which is not live. Send the contract first. Such quotes are dropped, and reported at most once in ten minutes.");
        }
    }

    private void endUnknownPauseAt(long timeMicros) {
        unknownPauseEndMicros = timeMicros;
        changed.put(UNKNOWN_PART, out -> out.putLong(timeMicros));
    }

    /** Call when a tick is about to replace the spot. */
    public void onTick(long timeMicros, double price, SpotAndTime before) {
        pairBefore(timeMicros, before, price);
        if (contracts.isEmpty()) {
            spots.clear();
        } else {
            spots.add(before.spotMicros(), before.spot());
        }
    }

    /** Call when an action is about to move the spot. */
    public void onAction(long atMicros, SpotAndTime before) {
        pairBefore(atMicros, before, ContractQuote.SPOT_LOST);
        forgetSpots();
    }

    /** The spots so far are in other units than those to come. */
    public void forgetSpots() {
        spots.clear();
    }

    /** Gives the outgoing spot to the quotes before this time. One that came after a break, and before any tick, takes the next. */
    private void pairBefore(long timeMicros, SpotAndTime outgoing, double nextSpot) {
        for (ContractQuote quoted = latest.takeAwaitingSpotBefore(timeMicros);
                quoted != null;
                quoted = latest.takeAwaitingSpotBefore(timeMicros)) {
            boolean followsSpot = QuoteRule.inOneStretch(
                    calendar, outgoing.spotMicros(), quoted.quote().timeMicros());
            latest.put(new ContractQuote(
                    quoted.contract(), quoted.quote(), followsSpot ? outgoing.spot() : nextSpot, quoted.lastImplied()));
        }
    }

    /** A contract's record has taken effect. Its quote outlives a change of anything but what is quoted. */
    public void onContract(Contract contract, SpotAndTime now) {
        ContractQuote quoted = latest.of(contract.id());
        if (quoted != null && areListedAlike(quoted.contract(), contract)) {
            follow(quoted, contract);
        } else {
            latest.remove(contract.id());
        }
        OptionQuote waiting = early.remove(contract.id());
        if (waiting != null) {
            onQuote(waiting, now);
        }
    }

    /** Takes out the quote that waited for a change which has been cancelled. Null if there is none. */
    public @Nullable OptionQuote removeEarly(String contractId) {
        return early.remove(contractId);
    }

    /** Gives a quote its contract's new terms, and new units too if it has the old ones. */
    public void onTermsChange(TermsChange change) {
        ContractQuote quoted = latest.of(change.after().id());
        if (quoted == null) {
            return;
        }
        OptionQuote quote = quoted.quote();
        if (change.hasOldUnits().holdsFor(quote.timeMicros(), quoted.spot())) {
            Restatement units = change.restatement();
            // A premium in units of the underlying splits with them.
            OptionQuote restated = isInUnderlying
                    ? quote
                    : new OptionQuote(
                            quote.contractId(),
                            quote.timeMicros(),
                            units.premium(quote.bid()),
                            units.premium(quote.ask()));
            latest.put(new ContractQuote(change.after(), restated, units.spot(quoted.spot()), quoted.lastImplied()));
        } else {
            follow(quoted, change.after());
        }
    }

    /** A mere change of position leaves the chain as it is, and with it all that was worked out from the chain. */
    private void follow(ContractQuote quoted, Contract contract) {
        Contract known = quoted.contract();
        boolean isValuedAlike = areListedAlike(known, contract)
                && known.rate() == contract.rate()
                && known.yield() == contract.yield()
                && known.style() == contract.style()
                && known.multiplier() == contract.multiplier()
                && known.underlyingKind() == contract.underlyingKind()
                && Objects.equals(known.sigma(), contract.sigma())
                && Objects.equals(known.volatility(), contract.volatility());
        if (!isValuedAlike) {
            latest.put(new ContractQuote(contract, quoted.quote(), quoted.spot(), quoted.lastImplied()));
        }
    }

    private static boolean areListedAlike(Contract one, Contract other) {
        return one.type() == other.type()
                && one.strike() == other.strike()
                && one.expiry().equals(other.expiry());
    }

    /**
     * Keeps what each usable quote implies now, for when quotes stop. A contract that its expiry's other quotes have left
     * behind loses its sigma, as the surface through those is the better guide.
     *
     * @param isTrusted false for a contract whose terms may be out of date
     */
    public void rememberImplied(
            Function<ContractQuote, ImpliedSigma> ofMoney, double latestSpot, Predicate<String> isTrusted) {
        Function<ContractQuote, ImpliedSigma> implied =
                isInUnderlying ? quoted -> ofMoney.apply(quoted.inMoney(latestSpot)) : ofMoney;
        Map<Instant, Long> newestUsableMicros = new HashMap<>();
        List<ContractQuote> unusable = new ArrayList<>();
        for (ContractQuote quoted : latest.all()) {
            ImpliedSigma sigma = isTrusted.test(quoted.contract().id()) ? implied.apply(quoted) : null;
            if (sigma != null && sigma.isUsable()) {
                long quoteMicros = quoted.quote().timeMicros();
                newestUsableMicros.merge(quoted.contract().expiry(), quoteMicros, Math::max);
                remember(quoted, new ContractQuote.LastImplied(sigma.perSqrtSecond(), quoteMicros));
            } else if (sigma != null) {
                unusable.add(quoted);
            }
        }
        for (ContractQuote quoted : unusable) {
            Long newestMicros = newestUsableMicros.get(quoted.contract().expiry());
            ContractQuote.LastImplied last = quoted.lastImplied();
            if (last != null
                    && newestMicros != null
                    && (implied.apply(quoted).problem() != OptionQuote.Problem.STALE
                            || calendar.tradingMicrosAt(newestMicros) - calendar.tradingMicrosAt(last.quoteMicros())
                                    > QuoteRule.FRESH_MICROS)) {
                remember(quoted, null);
            }
        }
    }

    private void remember(ContractQuote quoted, ContractQuote.@Nullable LastImplied last) {
        if (!Objects.equals(last, quoted.lastImplied())) {
            latest.put(new ContractQuote(quoted.contract(), quoted.quote(), quoted.spot(), last));
        }
    }

    /** For a contract that has ended. */
    public void remove(String contractId) {
        latest.remove(contractId);
    }

    /** Drops all that a reset has shown to have a wrong time. */
    public void rewind(long toMicros) {
        latest.all().stream()
                .filter(quoted -> quoted.quote().timeMicros() > toMicros)
                .forEach(quoted -> remove(quoted.contract().id()));
        forgetSpots();
        if (unknownPauseEndMicros > toMicros) {
            endUnknownPauseAt(toMicros);
        }
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.startsWith(LatestQuotes.PREFIX)) {
            latest.restorePart(name, in);
        } else if (name.startsWith(EarlyQuotes.PREFIX)) {
            early.restorePart(name, in);
        } else if (name.startsWith(SpotHistory.PREFIX)) {
            spots.restorePart(in);
        } else if (name.equals(UNKNOWN_PART)) {
            unknownPauseEndMicros = in.getLong();
        } else if (name.equals(INHERITED_PART) && unknownPauseEndMicros == Long.MIN_VALUE) {
            unknownPauseEndMicros = in.getLong(in.position() + Long.BYTES);
        }
    }

    /** Call once the contracts are restored too. */
    public void finishRestore() {
        latest.finishRestore(contracts);
    }
}
