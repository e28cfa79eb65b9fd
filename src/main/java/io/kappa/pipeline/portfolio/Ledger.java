package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ExerciseStyle;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.TermsChange;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is held: of each contract its position plus its fills, and the shares that fills have brought. It follows splits,
 * dividends and expiries, and books the gain at each mark. Each account is stored as a part.
 */
public final class Ledger implements PartOwner {
    /** The underlying's account. No contract has this id. */
    static final String SHARES = "";

    private static final String PREFIX = "account/";
    private static final String JUMP_PART = "jump";

    /** A price that is this near to where it jumped from, as a log, has come back. */
    private static final double BACK_LOG_RETURN = 0.1;

    final Gains gains;
    final FillLog fills;
    final Settlements settlements;
    private final ContractRegistry contracts;
    private final ChangedParts changed;
    private final NavigableMap<String, Account> accounts = new TreeMap<>();

    /** The spot before a move that may be a split of the shares which nobody has declared. NaN with no such doubt. */
    private double spotBeforeJump = Double.NaN;

    public Ledger(TradingCalendar calendar, ContractRegistry contracts, ChangedParts changed) {
        this.contracts = contracts;
        this.changed = changed;
        gains = new Gains(calendar, changed);
        fills = new FillLog(changed);
        settlements = new Settlements(changed);
    }

    /** Whether nothing is held, and no fill waits. */
    public boolean isEmpty() {
        return accounts.isEmpty() && fills.waitingCount() == 0;
    }

    /** Whether shares, a waiting fill or an option would still be there at this time. */
    public boolean holdsAnythingAfter(Instant time) {
        return quantity(SHARES) != 0
                || fills.waitingCount() > 0
                || options().anyMatch(held -> held.expiry().isAfter(time));
    }

    /** How many contracts are held, with the shares as one. */
    public int size() {
        return accounts.size();
    }

    boolean hasPosition(String contractId) {
        Account known = accounts.get(contractId);
        return known != null && known.position() != 0;
    }

    public boolean endsSessionBefore(long tickMicros) {
        return gains.endsSessionBefore(tickMicros);
    }

    /** {@code account} is a contract's id, or {@link #SHARES}. */
    double quantity(String account) {
        Account known = accounts.get(account);
        return known == null ? 0 : known.quantity();
    }

    /** The terms of a contract that is live, or that has been withdrawn while fills of it are held. */
    @Nullable
    Contract termsOf(String contractId) {
        Account known = accounts.get(contractId);
        return known != null ? known.contract : contracts.find(contractId);
    }

    boolean areSharesInDoubt() {
        return !Double.isNaN(spotBeforeJump);
    }

    /** Cash alone, as for an option that has expired, needs no account. */
    void trade(String account, double quantity, double cash) {
        if (quantity == 0) {
            gains.add(Gains.Cause.TRADING, cash);
        } else {
            change(account, termsOf(account), held -> held.trade(quantity, cash));
        }
    }

    /** A contract's record has taken effect. Says whether anything of it is held. */
    public boolean onContract(Contract contract) {
        Account known = accounts.get(contract.id());
        Contract before = known == null ? null : known.contract;
        if (before == null ? contract.position() == 0 : before.equals(contract)) {
            return false;
        }
        change(contract.id(), contract, account -> {
            if (before != null && !isSameOption(before, contract)) {
                account.restartPosition();
            }
            account.contract = contract;
        });
        return true;
    }

    private static boolean isSameOption(Contract one, Contract other) {
        return one.type() == other.type()
                && one.strike() == other.strike()
                && one.expiry().equals(other.expiry())
                && one.multiplier() == other.multiplier();
    }

    /** Takes every price that is published. A new position is marked at its first, and any holding at its last. */
    public void onPrice(PricedContract priced) {
        Account account =
                accounts.isEmpty() ? null : accounts.get(priced.contract().id());
        if (account != null && !(priced.isLive() && account.isCounted())) {
            mark(priced);
        }
        if (priced.price().state() == ContractState.EXPIRED) {
            settle(priced);
        }
    }

    private void mark(PricedContract priced) {
        gains.moveTo(Micros.of(priced.price().spotTime()));
        change(priced.contract().id(), priced.contract(), account -> account.markAt(Mark.of(priced), gains));
    }

    private void settle(PricedContract expired) {
        Contract contract = expired.contract();
        double payoff = expired.price().price() * contract.multiplier();
        if (quantity(contract.id()) != 0 && payoff > 0 && contract.style() == ExerciseStyle.AMERICAN) {
            gains.noteDelivery(contract.id());
        }
        settlements.add(contract, payoff);
        fills.follow(contract.id(), 0, payoff);
    }

    /** The position goes with its contract. Fills stay until their expiry, as they are still held. Says whether any was. */
    public boolean onEnd(Contract contract, ContractState state) {
        boolean wasHeld = accounts.containsKey(contract.id());
        if (wasHeld && state == ContractState.EXPIRED) {
            close(contract.id());
        } else if (wasHeld) {
            change(contract.id(), contract, account -> {
                account.contract = contract.withPosition(0);
                account.restartPosition();
            });
        }
        return wasHeld;
    }

    /** Says whether anything is held of the contract. */
    public boolean onTermsChange(TermsChange change) {
        Contract after = change.after();
        double ratio = change.restatement().newUnitsPerOld() * change.before().multiplier() / after.multiplier();
        double newPerOld =
                !change.movesHedge() ? 1 : Checks.areNearlyEqual(ratio, Math.rint(ratio)) ? Math.rint(ratio) : ratio;
        // A record that changes a contract outright is left to onContract.
        boolean isRestated = change.movesHedge() || !change.restatement().equals(Restatement.NONE);
        return isRestated && restateOption(after, change.restatement(), newPerOld);
    }

    private boolean restateOption(Contract after, Restatement units, double newPerOld) {
        if (newPerOld != 1) {
            fills.follow(after.id(), newPerOld, 0);
        }
        boolean isHeld = accounts.containsKey(after.id());
        if (isHeld) {
            change(after.id(), after, account -> {
                account.contract = after;
                account.restateOptions(units, newPerOld);
            });
        }
        return isHeld;
    }

    /** For the shares, and for withdrawn contracts, which nothing else restates. */
    public void onAction(InstrumentAction action) {
        restate(Restatement.of(action), action.splitsIntoWholeOptions());
    }

    public void takeBack(InstrumentAction action) {
        restate(Restatement.of(action).inverse(), action.splitsIntoWholeOptions());
    }

    /** {@code changesLots} is false where a split changes the multiplier instead. */
    private void restate(Restatement units, boolean changesLots) {
        fills.follow(SHARES, units.newUnitsPerOld(), units.newUnitsPerOld() * units.cashPerUnit());
        if (accounts.containsKey(SHARES)) {
            change(SHARES, null, account -> account.restateShares(units));
        }
        setSpotBeforeJump(units.spot(spotBeforeJump));
        for (Contract withdrawn :
                options().filter(held -> contracts.find(held.id()) == null).toList()) {
            double ratio = units.newUnitsPerOld();
            restateOption(
                    withdrawn
                            .withStrike(units.strike(withdrawn.strike()))
                            .withMultiplier(withdrawn.multiplier() * (changesLots ? 1 : ratio)),
                    units,
                    changesLots ? ratio : 1);
        }
    }

    /** A roll's move is no gain on the shares, which are rolled with it. */
    public void onRoll() {
        if (accounts.containsKey(SHARES)) {
            change(SHARES, null, Account::skipNextMove);
        }
    }

    /** Takes each tick's move. */
    public void onMove(double from, double to) {
        if (areSharesInDoubt() && Math.abs(Math.log(to / spotBeforeJump)) < BACK_LOG_RETURN) {
            setSpotBeforeJump(Double.NaN);
        } else if (!areSharesInDoubt() && Checks.looksLikeSplit(to / from) && quantity(SHARES) != 0) {
            setSpotBeforeJump(from);
        }
    }

    /** A split has come to light after the move, or with a ratio of 1, that there was none. Says whether that ends a doubt. */
    public boolean explainJump(double ratio, double spot) {
        boolean explains =
                areSharesInDoubt() && (ratio == 1 || !Checks.looksRestated(Math.log(spotBeforeJump / ratio / spot)));
        if (explains) {
            setSpotBeforeJump(Double.NaN);
            restate(Restatement.split(ratio), InstrumentAction.isWholeRatio(ratio));
        }
        return explains;
    }

    private void setSpotBeforeJump(double spot) {
        if (Double.compare(spot, spotBeforeJump) != 0) {
            spotBeforeJump = spot;
            changed.put(JUMP_PART, out -> out.putDouble(spot));
        }
    }

    public void rewind(long toMicros) {
        gains.rewind(toMicros);
    }

    /**
     * Values all that is held, and books the gain since the last mark.
     *
     * @param isInDoubt true for the id of a contract that may be in other units than the spot, whose gain then waits
     */
    public MarkedBook mark(MarketSnapshot market, Predicate<String> isInDoubt) {
        gains.moveTo(market.spotMicros());
        if (accounts.containsKey(SHARES) && !areSharesInDoubt()) {
            change(SHARES, null, account -> account.markAt(Mark.ofShare(market.spot()), gains));
        }
        List<MarkedBook.Line> lines = new ArrayList<>();
        for (Contract contract : options().toList()) {
            boolean isWithdrawn = contracts.find(contract.id()) == null;
            if (isWithdrawn && Micros.of(contract.expiry()) <= market.timeMicros()) {
                onPrice(market.priceAnyway(contract, ContractState.EXPIRED));
                close(contract.id());
                continue;
            }
            double filled = Objects.requireNonNull(accounts.get(contract.id())).filled;
            PricedContract priced =
                    market.value(contract, ContractState.LIVE) instanceof PricedContract known ? known : null;
            if (priced != null && !isInDoubt.test(contract.id())) {
                mark(priced);
            }
            if (contract.position() != 0 || filled != 0) {
                lines.add(new MarkedBook.Line(contract, filled, priced, isInDoubt.test(contract.id()), isWithdrawn));
            }
        }
        return new MarkedBook(market, lines, quantity(SHARES));
    }

    private Stream<Contract> options() {
        return accounts.values().stream().map(account -> account.contract).filter(Objects::nonNull);
    }

    private void change(String id, @Nullable Contract contract, Consumer<Account> change) {
        Account account = accounts.computeIfAbsent(id, unused -> new Account(contract));
        change.accept(account);
        if (account.isClosed()) {
            close(id);
        } else {
            changed.put(PREFIX + id, account::write);
        }
    }

    private void close(String id) {
        accounts.remove(id);
        changed.delete(PREFIX + id);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.startsWith(PREFIX)) {
            accounts.put(name.substring(PREFIX.length()), Account.read(in));
        } else if (name.equals(Gains.PART)) {
            gains.restore(in);
        } else if (name.equals(JUMP_PART)) {
            spotBeforeJump = in.getDouble();
        } else {
            fills.restorePart(name, in);
            settlements.restorePart(name, in);
        }
    }
}
