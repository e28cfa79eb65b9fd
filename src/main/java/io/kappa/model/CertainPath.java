package io.kappa.model;

import java.util.ArrayList;
import java.util.List;

/** An option's value where variance plays no part: with none left, or far from the strike. */
final class CertainPath {
    private final boolean isFuture;

    /** Now, just before and after each dividend, and at last the expiry. */
    private final List<Chance> chances = new ArrayList<>();

    /**
     * Exercise after this many years, in present values.
     *
     * @param dividendYears the dividends' values times their own years, which is their slope in the rate
     */
    private record Chance(double years, double share, double cash, double dividends, double dividendYears) {
        double gain(OptionType type, double spot, double strike) {
            return type.sign() * (Math.max(0, spot * share - dividends) - strike * cash);
        }
    }

    record Value(double price, double delta, double rho, boolean isExercisedNow) {}

    CertainPath(OptionLife life) {
        isFuture = life.kind() == UnderlyingKind.FUTURE;
        chances.add(new Chance(0, 1, 1, 0, 0));
        for (OptionLife.Milestone moment : life.milestones()) {
            addChance(life.expiry(), moment.years(), 0);
            if (moment.dividend() > 0) {
                addChance(life.expiry(), moment.years(), moment.dividend());
            }
        }
        addChance(life.expiry(), life.expiry().years(), 0);
    }

    private void addChance(Expiry expiry, double years, double dividend) {
        Chance before = chances.get(chances.size() - 1);
        double share = Math.exp(-expiry.yield() * years);
        double cash = Math.exp(-expiry.rate() * years);
        double kept = share / before.share();
        chances.add(new Chance(
                years,
                share,
                cash,
                kept * before.dividends() + cash * dividend,
                kept * before.dividendYears() + years * cash * dividend));
    }

    Value value(ExerciseStyle style, OptionType type, double spot, double strike) {
        int best = chances.size() - 1;
        double most = chances.get(best).gain(type, spot, strike);
        for (int index = best - 1; style == ExerciseStyle.AMERICAN && index >= 0; index--) {
            double gain = chances.get(index).gain(type, spot, strike);
            if (gain > most || (index == 0 && gain == most && chances.get(best).years() == 0)) {
                most = gain;
                best = index;
            }
        }
        if (most <= 0) {
            return new Value(0, 0, 0, false);
        }
        Chance chance = chances.get(best);
        boolean hasShare = spot * chance.share() > chance.dividends();
        double rho = isFuture
                ? -chance.years() * most
                : type.sign() * ((hasShare ? chance.dividendYears() : 0) + chance.years() * strike * chance.cash());
        return new Value(most, hasShare ? type.sign() * chance.share() : 0, rho, best == 0);
    }
}
