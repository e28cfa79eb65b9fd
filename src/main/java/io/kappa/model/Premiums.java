package io.kappa.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@link PremiumTable}s of one life and style. Without cash dividends, one table serves every strike. Other sigmas
 * than the life's lie between the tables of a ladder, which a whole smile shares. With cash dividends,
 * each strike has its own tables, unless they share a {@link StrikeLadder}. Not thread-safe.
 */
final class Premiums {
    private static final double LADDER_STEP = 0.04;
    private static final double NO_VARIANCE = 1e-16;

    // These never solve a table, so threads may share them.
    static final Premiums NONE_ON_SPOT = none(UnderlyingKind.SPOT);
    static final Premiums NONE_ON_FUTURE = none(UnderlyingKind.FUTURE);

    final OptionLife life;
    final ExerciseStyle style;
    final double forwardDividends;
    final double variance;
    final boolean sharesAmongStrikes;

    private final Map<Key, TableBudget.Slot> tables = new HashMap<>();
    private final Map<Key, StrikeLadder> ladders = new HashMap<>();
    private @Nullable CertainPath certain;
    private @Nullable Premiums uncorrelated;

    private record Key(boolean isCall, int rung, double strike) {}

    Premiums(OptionLife life, ExerciseStyle style, boolean sharesAmongStrikes) {
        this.life = life;
        this.style = style;
        forwardDividends = life.forwardDividends();
        this.sharesAmongStrikes = sharesAmongStrikes && forwardDividends > 0;
        variance = life.parameters().returnVariance(life.expiry().tradingSeconds())
                + life.expiry().extraVariance();
    }

    private static Premiums none(UnderlyingKind kind) {
        return new Premiums(
                new OptionLife(new ModelParameters(0, 0), new Expiry(0, 0, 0, 0), kind, List.of()),
                ExerciseStyle.EUROPEAN,
                false);
    }

    /** Whether the closed formula is the whole price, because waiting never costs anything. */
    boolean areNone(OptionType type) {
        return forwardDividends == 0
                && (style == ExerciseStyle.EUROPEAN
                        || (type.sign() * life.expiry().rate() >= 0
                                && type.sign() * life.expiry().yield() <= 0));
    }

    /** Where on the ladder this multiple of the life's sigma lies. */
    static double rungOf(double sigmaRatio) {
        return Math.log(sigmaRatio) / LADDER_STEP;
    }

    Premiums with(ModelParameters other) {
        return new Premiums(life.with(other), style, sharesAmongStrikes);
    }

    /** Empty where the strike's own {@link #table} is to be used. */
    Optional<StrikeLadder.Blend> blend(OptionType type, int rung, double strike) {
        if (!sharesAmongStrikes) {
            return Optional.empty();
        }
        return ladders.computeIfAbsent(
                        new Key(type == OptionType.CALL, rung, 1),
                        unused -> new StrikeLadder(forwardDividends, itsStrike -> table(type, rung, itsStrike)))
                .blendFor(strike);
    }

    /** Null with no variance. */
    @Nullable
    PremiumTable table(OptionType type, int rung, double strike) {
        Key key = new Key(type == OptionType.CALL, rung, forwardDividends == 0 ? 1 : strike);
        TableBudget.Slot slot = tables.computeIfAbsent(key, unused -> new TableBudget.Slot());
        PremiumTable table = slot.table();
        if (table == null) {
            ModelParameters parameters = new ModelParameters(
                    life.parameters().sigmaPerSqrtSecond() * Math.exp(rung * LADDER_STEP),
                    life.parameters().tauSeconds());
            if (new ExpiryPricer(parameters, life.expiry()).variance() >= NO_VARIANCE) {
                table = new PremiumTable(life.with(parameters), style, type, key.strike());
                TableBudget.SHARED.keep(slot, table);
            }
        }
        return table;
    }

    CertainPath certain() {
        if (certain == null) {
            certain = new CertainPath(life);
        }
        return certain;
    }

    Premiums uncorrelated() {
        if (uncorrelated == null) {
            uncorrelated = life.parameters().tauSeconds() == 0
                    ? this
                    : with(life.parameters().uncorrelated());
        }
        return uncorrelated;
    }
}
