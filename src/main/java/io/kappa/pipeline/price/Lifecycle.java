package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.price.PriceListener.Occasion;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/** Takes contracts from their arrival to their expiry or withdrawal. The {@link PriceStage} says when. */
final class Lifecycle {
    private static final long AT_ONCE = Long.MIN_VALUE;

    private final TradingCalendar calendar;
    private final Positions positions;
    private final ContractRegistry book;
    private final Publisher publish;
    private final BiConsumer<RejectReason, String> rejects;

    /** Contracts that expired at an open, and settle on the next tick. A restore finds them again by their expiry. */
    private final Set<String> awaitingOpen = new LinkedHashSet<>();

    /** Prices one contract, outside any round. */
    interface Publisher {
        void accept(Contract contract, ContractState state, Occasion occasion);
    }

    Lifecycle(
            TradingCalendar calendar,
            Positions positions,
            Publisher publish,
            BiConsumer<RejectReason, String> rejects) {
        this.calendar = calendar;
        this.positions = positions;
        this.book = positions.book;
        this.publish = publish;
        this.rejects = rejects;
    }

    void receive(ContractChange change, SpotAndTime now) {
        long nowMicros = now.timeMicros();
        if (change instanceof Contract contract && Micros.of(contract.expiry()) <= nowMicros) {
            rejectExpired(contract);
            return;
        }
        try {
            if (change instanceof Contract contract) {
                ContractRestater.requireHedgeable(contract);
            }
        } catch (IllegalArgumentException e) {
            reject(
                    RejectReason.INVALID_CONTRACT,
                    change,
                    "cannot be hedged: " + e.getMessage() + ". Check its strike.");
            return;
        }
        boolean waits = effectiveMicros(change) > nowMicros;
        // A later record wins from its time on, also over those that still wait.
        boolean cancelledOthers = book.cancelWaiting(change.id(), waits ? effectiveMicros(change) : AT_ONCE);
        OptionQuote early = cancelledOthers ? positions.earlyQuotes.remove(change.id()) : null;
        if (waits) {
            book.postpone(change);
        } else if (change instanceof Withdrawal && !cancelledOthers && !book.isLive(change.id())) {
            reject(RejectReason.UNKNOWN_CONTRACT, change, "is not live, so it cannot be withdrawn. Check its id.");
        } else {
            apply(change, now, false, publish);
        }
        if (early != null && change instanceof Contract) {
            positions.onQuote(early, now);
        }
    }

    boolean makesRoomFor(ContractChange change, long nowMicros) {
        return effectiveMicros(change) > nowMicros
                ? book.isWaiting(change)
                : change instanceof Withdrawal || book.isLive(change.id());
    }

    /** The time of the next change that waits, or of the next expiry. */
    long nextEventMicros() {
        return Math.min(book.nextChangeMicros(), book.nextExpiryMicros());
    }

    /** For an event that falls due with no new tick. */
    void runNextEvent(SpotAndTime now) {
        boolean hasSpot = now.hasSpot();
        long dueMicros = nextEventMicros();
        if (book.nextChangeMicros() == dueMicros) {
            apply(book.pollChange(), now, true, publish);
        } else if (hasSpot && calendar.sessionAtOrAfter(dueMicros).openMicros() == dueMicros) {
            // The last close would be a poor price for an expiry at the open.
            awaitingOpen.add(book.pollExpiry().id());
        } else {
            settle(book.pollExpiry(), hasSpot);
        }
    }

    /** {@code onArrival} takes a new or changed contract, which has no price yet. */
    void apply(ContractChange change, SpotAndTime now, boolean wasScheduled, Publisher onArrival) {
        awaitingOpen.remove(change.id());
        if (change instanceof Contract contract) {
            Occasion occasion = positions.put(contract, now, wasScheduled) ? Occasion.CHANGE : Occasion.REPEAT;
            onArrival.accept(Objects.requireNonNull(book.find(contract.id())), ContractState.LIVE, occasion);
            return;
        }
        Contract withdrawn = book.find(change.id());
        if (withdrawn != null) {
            publish.accept(withdrawn, ContractState.WITHDRAWN, Occasion.CHANGE);
            positions.remove(withdrawn.id());
        }
    }

    /** After a reset, the open that some contracts waited for may lie ahead again. */
    void rewind() {
        awaitingOpen.forEach(id -> book.put(Objects.requireNonNull(book.find(id))));
        awaitingOpen.clear();
    }

    /** Settles, at the present spot, all that has expired by now. */
    void settleUpTo(long nowMicros, boolean hasSpot) {
        if (!awaitingOpen.isEmpty()) {
            awaitingOpen.forEach(id -> settle(Objects.requireNonNull(book.find(id)), hasSpot));
            awaitingOpen.clear();
        }
        while (book.nextExpiryMicros() <= nowMicros) {
            settle(book.pollExpiry(), hasSpot);
        }
    }

    private void settle(Contract contract, boolean hasSpot) {
        if (!hasSpot) {
            rejectExpired(contract);
        }
        publish.accept(contract, ContractState.EXPIRED, Occasion.CHANGE);
        positions.remove(contract.id());
    }

    private void rejectExpired(Contract contract) {
        String cause = "expired at " + contract.expiry() + ", before it could be priced. Check its expiry.";
        reject(RejectReason.EXPIRED_CONTRACT, contract, cause);
    }

    private void reject(RejectReason reason, ContractChange change, String cause) {
        rejects.accept(reason, "Contract \"" + change.id() + "\" " + cause);
    }

    private static long effectiveMicros(ContractChange change) {
        Instant effectiveFrom = change.effectiveFrom();
        return effectiveFrom == null ? AT_ONCE : Micros.of(effectiveFrom);
    }
}
