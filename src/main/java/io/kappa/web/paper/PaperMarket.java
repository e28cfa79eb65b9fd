package io.kappa.web.paper;

import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;

/** Calls struck at 1, so that the spot is the moneyness. As in the paper, there is one clock, and its unit is the day. */
record PaperMarket(double sigmaPerSqrtDay, double ratePerDay) {
    private static final double DAYS_PER_YEAR = 250;

    /** What the paper's captions state: 30% and 5% a year. */
    static final PaperMarket STATED = new PaperMarket(0.3 / Math.sqrt(DAYS_PER_YEAR), 0.05 / DAYS_PER_YEAR);

    /** What its Table 1 follows from. */
    static final PaperMarket OF_TABLE = new PaperMarket(0.019, 2e-5);

    double price(double moneyness, double days, double tauDays) {
        return pricer(days, tauDays).price(OptionType.CALL, moneyness, 1);
    }

    double deterministicPrice(double moneyness, double days) {
        return pricer(days, 0).deterministicPrice(OptionType.CALL, moneyness, 1);
    }

    double overpricing(double moneyness, double days, double tauDays) {
        return pricer(days, tauDays).overpricing(OptionType.CALL, moneyness, 1);
    }

    PsiHedge hedge(double moneyness, double days, double tauDays) {
        ExpiryPricer pricer = pricer(days, tauDays);
        return pricer.hedge(OptionType.CALL, moneyness, 1, pricer, PsiHedge.usualSecondaryStrike(OptionType.CALL, 1));
    }

    private ExpiryPricer pricer(double days, double tauDays) {
        return new ExpiryPricer(new ModelParameters(sigmaPerSqrtDay, tauDays), new Expiry(days, days, ratePerDay, 0));
    }
}
