package io.kappa.cli.price;

import io.kappa.cli.flags.DayCount;
import io.kappa.cli.price.PricedOption.GivenVelocity;
import io.kappa.cli.price.PricedOption.Hedge;
import io.kappa.cli.terminal.TextTable;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.UnderlyingKind;
import io.kappa.text.Numbers;
import java.io.PrintWriter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Prints one priced option for a person to read. */
final class PriceSheet {
    private PriceSheet() {}

    static void print(PricedOption priced, DayCount days, PrintWriter out) {
        OneClockOption option = priced.option();
        String type = option.type().name().toLowerCase(Locale.ROOT);
        boolean isAmerican = option.style() == ExerciseStyle.AMERICAN;
        out.println((isAmerican ? "An American " : "A ") + type
                + (option.underlyingKind() == UnderlyingKind.FUTURE ? " on a future" : "") + " struck at "
                + Numbers.asFlag(option.strike()) + " with " + days.describe(option.years()) + " to run, at a spot of "
                + Numbers.asFlag(option.spot()) + ".");
        out.println("Sigma " + Numbers.percentAsFlag(option.sigma()) + ", tau " + days.describe(option.tauYears())
                + ", rate " + Numbers.percentAsFlag(option.rate()) + ", yield " + Numbers.percentAsFlag(option.yield())
                + "; "
                + days + ".");
        option.dividends()
                .forEach(dividend -> out.println("A dividend of " + Numbers.asFlag(dividend.amount()) + " goes ex in "
                        + days.describe(dividend.years())
                        + (dividend.years() > option.years() ? ", after the expiry." : ".")));
        out.println();

        TextTable table = new TextTable(1, "Price", Numbers.asFlag(priced.price()));
        if (isAmerican) {
            add(table, "Early exercise premium", priced.earlyExercisePremium());
            table.add("  Best exercised now", priced.exerciseNow() ? "yes" : "no");
        }
        addBoundsAndGreeks(table, priced);
        table.add("", "");
        table.add(
                "Secondary " + type + ", " + Numbers.asFlag(option.hedgeStrike()) + " for "
                        + days.describe(option.hedgeYears()),
                "");
        addHedge(table, priced.hedge());
        GivenVelocity given = priced.givenVelocity();
        if (given != null) {
            addGivenVelocity(table, given);
        }
        table.print(out);
    }

    private static void addBoundsAndGreeks(TextTable table, PricedOption priced) {
        add(table, "Black-Scholes price (upper bound)", priced.blackScholesPrice());
        add(table, "Deterministic price (lower bound)", priced.deterministicPrice());
        table.add("  Black-Scholes overprices by", Numbers.percentAsFlag(priced.overpricing()));
        add(table, "Variance to expiry", priced.variance());
        table.add("", "");
        table.add("Greeks", "");
        add(table, "Delta", priced.delta());
        add(table, "Gamma", priced.gamma());
        add(table, "Vega, per point of sigma", priced.vegaPerPoint());
        add(table, "Theta, per day", priced.thetaPerDay());
        add(table, "Rho, per point of rate", priced.rhoPerPoint());
        add(table, "Alpha, per second of tau", priced.alphaPerSecond());
    }

    private static void addGivenVelocity(TextTable table, GivenVelocity given) {
        table.add("", "");
        table.add("Given a velocity of " + Numbers.percentAsFlag(given.velocity()) + " a year", "");
        add(table, "Price", given.price());
        add(table, "Delta", given.delta());
        add(table, "Slope in the velocity", given.velocitySlope());
        addHedge(table, given.hedge());
    }

    private static void addHedge(TextTable table, Hedge hedge) {
        add(table, "Secondary option's price", hedge.hedgePrice());
        add(table, "Psi, the number to hold", hedge.psi());
        add(table, "Bonds", hedge.bondValue());
        add(table, "Cost of the psi hedge", hedge.psiCost());
        add(table, "Cost of the delta hedge", hedge.deltaCost());
    }

    private static void add(TextTable table, String label, @Nullable Double value) {
        table.add("  " + label, value == null ? "no hedge" : Numbers.asFlag(value));
    }
}
