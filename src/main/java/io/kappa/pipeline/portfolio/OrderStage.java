package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the orders that stand, as targets. Fills bring the holdings toward them, so nothing is ever ordered twice. They stay
 * put until they are filled or can no longer be, or until others are clearly better.
 */
public final class OrderStage implements PartOwner {
    private static final String PART = "orders";

    /** Another proposal takes over if its aim is below this share of the standing one's. */
    private static final double CLEARLY_BETTER = 0.8;

    private static final String NO_SIGMA = "Nothing is ordered until there is a sigma to measure the risk with.";
    private static final String NOT_HEDGING_BOOK = "Each contract is now hedged alone, on the topic of hedges.";
    private static final String NO_OPTIONS = "No listed option has a fresh quote with two sides, so none is ordered.";

    private final String underlying;
    private final HedgingSettings settings;
    private final Ledger ledger;
    private final ChangedParts changed;

    private long sequence;
    private List<Target> targets = List.of();

    /** Tells a record that would say nothing new. */
    private int lastContentHash;

    /** As the last search found. A record that only follows a fill repeats it, so that the warning does not come and go. */
    private boolean lacksOptions;

    /** @param halfSpread of one lot, in money */
    private record Target(
            String account, double target, boolean isPurchase, double price, double halfSpread, String reason) {}

    public OrderStage(String underlying, HedgingSettings settings, Ledger ledger, ChangedParts changed) {
        this.underlying = underlying;
        this.settings = settings;
        this.ledger = ledger;
        this.changed = changed;
    }

    public boolean hasLegs() {
        return !targets.isEmpty();
    }

    /** For when the units have changed. The next record says so. */
    public void cancel() {
        setTargets(List.of());
    }

    /** The record that ends the orders which an earlier way of hedging has left. Null once none stand. */
    public @Nullable Orders withdraw(MarkedBook book) {
        cancel();
        return sequence == 0 ? null : record(book, book.risk(), List.of(NOT_HEDGING_BOOK), null);
    }

    /**
     * The record to publish, or null if there is no news.
     *
     * @param whyNot if not empty, nothing may be ordered
     * @param maySearch false only follows the fills
     */
    public @Nullable Orders update(
            MarkedBook book, List<String> whyNot, boolean maySearch, Predicate<String> isInDoubt) {
        RiskModel riskModel = book.riskModel;
        if (!whyNot.isEmpty() || riskModel == null || book.exposure.risk() < settings.riskLimit()) {
            cancel();
            return record(book, book.risk(), whyNot.isEmpty() && riskModel == null ? List.of(NO_SIGMA) : whyNot);
        }
        if (targets.isEmpty() && !maySearch) {
            return record(book, book.risk(), warnings());
        }
        Set<String> standingAccounts = targets.stream().map(Target::account).collect(Collectors.toSet());
        HedgeMarket market = new HedgeMarket(
                book,
                riskModel,
                ledger,
                settings,
                id -> isInDoubt.test(id) || !(maySearch || standingAccounts.contains(id)));
        Proposal chosen = standing(book, market);
        if (maySearch) {
            if (lacksOptions != market.lacksOptions()) {
                lacksOptions = !lacksOptions;
                changed.put(PART, this::write);
            }
            Proposal found = HedgeSearch.best(book.exposure, market, settings.riskPrice());
            if (chosen == null || !isStillGood(chosen, found, book, market)) {
                chosen = found;
                targets = List.of();
            }
        }
        setTargets(chosen == null ? List.of() : targetsOf(chosen, market));
        return record(book, chosen == null ? book.risk() : (Double) chosen.exposure.risk(), warnings());
    }

    private List<String> warnings() {
        return lacksOptions ? List.of(NO_OPTIONS) : List.of();
    }

    /** What is left to trade of the targets. Null if some of that cannot be traded now. */
    private @Nullable Proposal standing(MarkedBook book, HedgeMarket market) {
        Proposal left = new Proposal(book.exposure, settings.riskPrice());
        for (Target target : targets) {
            double quantity = Math.rint(target.target() - ledger.quantity(target.account()));
            if (target.isPurchase() ? quantity > 0 : quantity < 0) {
                Tradable tradable = market.byAccount.get(target.account());
                if (tradable == null) {
                    return null;
                }
                left.set(tradable, quantity);
            }
        }
        return left;
    }

    private boolean isStillGood(Proposal standing, Proposal found, MarkedBook book, HedgeMarket market) {
        boolean rolls = !market.expiring.isEmpty();
        return !standing.trades.isEmpty()
                && standing.trades.keySet().containsAll(market.expiring)
                && found.aim() > CLEARLY_BETTER * standing.aim()
                && (rolls || standing.aim() < new Proposal(book.exposure, settings.riskPrice()).aim());
    }

    /** Options come first, as the shares only make up the delta that they leave. A leg that stands keeps its reason. */
    private List<Target> targetsOf(Proposal proposal, HedgeMarket market) {
        Map<String, String> reasons = targets.stream().collect(Collectors.toMap(Target::account, Target::reason));
        return proposal.trades.entrySet().stream()
                .sorted(Comparator.comparing(trade -> trade.getKey().account.equals(Ledger.SHARES)))
                .map(trade -> {
                    Tradable tradable = trade.getKey();
                    double quantity = trade.getValue();
                    String reason = reasons.get(tradable.account);
                    return new Target(
                            tradable.account,
                            tradable.held + quantity,
                            quantity > 0,
                            quantity > 0 ? tradable.ask : tradable.bid,
                            tradable.halfSpread,
                            reason != null ? reason : reasonFor(tradable, quantity, proposal, market));
                })
                .toList();
    }

    /** Names the shock whose risk would rise most if this leg were left out. Delta counts only where no shares make it up. */
    private static String reasonFor(Tradable tradable, double quantity, Proposal proposal, HedgeMarket market) {
        String trade = quantity > 0 ? "Buy to " : "Sell to ";
        if (market.expiring.contains(tradable)) {
            return trade + "roll out of a hedge that expires within " + HedgeMarket.ROLL_SESSIONS + " sessions.";
        }
        boolean isShares = tradable.account.equals(Ledger.SHARES);
        int main = 0;
        double mostRise = 0;
        for (int shock = market.byAccount.containsKey(Ledger.SHARES) && !isShares ? 1 : 0;
                shock < RiskModel.NAMES.size();
                shock++) {
            double ofLeg = quantity * tradable.shocks.gains()[shock];
            double rise = ofLeg * ofLeg - 2 * ofLeg * proposal.exposure.gains[shock];
            main = rise > mostRise ? shock : main;
            mostRise = Math.max(rise, mostRise);
        }
        if (mostRise == 0 && !isShares) {
            return trade + "close a hedge that is no longer needed.";
        }
        boolean isGreek = main <= RiskModel.NAMES.indexOf("vega");
        String side = !isGreek ? "" : quantity * tradable.shocks.gains()[main] > 0 ? "short " : "long ";
        return trade + "offset the book's " + side + RiskModel.NAMES.get(main)
                + (isShares && proposal.trades.size() > 1 ? ", with the other legs in." : ".");
    }

    private @Nullable Orders record(MarkedBook book, @Nullable Double riskAfter, List<String> warnings) {
        return record(book, riskAfter, warnings, ledger.fills.lastId());
    }

    private @Nullable Orders record(
            MarkedBook book, @Nullable Double riskAfter, List<String> warnings, @Nullable String lastFillId) {
        List<Orders.Leg> legs = new ArrayList<>();
        double spreadCost = 0;
        for (Target target : targets) {
            double held = ledger.quantity(target.account());
            double quantity = Math.rint(target.target() - held);
            legs.add(new Orders.Leg(
                    target.account().equals(Ledger.SHARES) ? null : target.account(),
                    held,
                    target.target(),
                    quantity,
                    target.price(),
                    target.reason()));
            spreadCost += Math.abs(quantity) * target.halfSpread();
        }
        int contentHash = Objects.hash(legs.toString(), warnings, lastFillId);
        if (sequence > 0 && contentHash == lastContentHash) {
            return null;
        }
        lastContentHash = contentHash;
        sequence++;
        changed.put(PART, this::write);
        return new Orders(
                underlying,
                Micros.toInstant(book.market.timeMicros()),
                sequence,
                lastFillId,
                book.risk(),
                riskAfter,
                spreadCost,
                List.copyOf(warnings),
                List.copyOf(legs));
    }

    private void setTargets(List<Target> others) {
        if (!others.isEmpty() || !targets.isEmpty()) {
            changed.put(PART, this::write);
        }
        targets = others;
    }

    private void write(ByteBuffer out) {
        StateBytes.putFlag(out.putLong(sequence).putInt(lastContentHash), lacksOptions);
        for (Target target : targets) {
            StateBytes.putText(out, target.account());
            StateBytes.putFlag(out.putDouble(target.target()), target.isPurchase());
            StateBytes.putText(out.putDouble(target.price()).putDouble(target.halfSpread()), target.reason());
        }
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(PART)) {
            sequence = in.getLong();
            lastContentHash = in.getInt();
            lacksOptions = StateBytes.flag(in);
            List<Target> stored = new ArrayList<>();
            while (in.hasRemaining()) {
                stored.add(new Target(
                        StateBytes.text(in),
                        in.getDouble(),
                        StateBytes.flag(in),
                        in.getDouble(),
                        in.getDouble(),
                        StateBytes.text(in)));
            }
            targets = List.copyOf(stored);
        }
    }
}
