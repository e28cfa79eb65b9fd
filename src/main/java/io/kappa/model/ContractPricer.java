package io.kappa.model;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.jspecify.annotations.Nullable;

/**
 * Prices, Greeks and hedges of the options that share a life and a style, with early exercise and cash dividends. They
 * are defined on the paper's projected process. The price is the closed formula's plus a premium from a lattice, which
 * is solved once for all spots. No result depends on what was asked before. Not thread-safe.
 */
public final class ContractPricer {
    private static final double LEAST_IMPLIED_DEVIATION = 1e-5;
    private static final double MOST_IMPLIED_DEVIATION = 5;
    private static final double IMPLIED_ACCURACY = 1e-9;
    private static final double USUAL_DELTA_ERROR = 1e-3;
    private static final int MAX_EVALUATIONS = 200;

    private final Premiums premiums;
    private final FilteredPricer formula;
    private final @Nullable VelocityEstimate velocity;
    private final double sigmaRatio;
    private final double rung;
    private final double discount;

    /** The variance that has passed since the life's start. */
    private final double passedVariance;

    /** A premium, or a weighted sum of some, in money. */
    private static final class Premium {
        double price;
        double ofEuropean;
        double byLogSpot;
        double bySpotTwice;
        double vega;
        double rho;
        double alpha;
        double exerciseFrom;
        double exerciseTo;
        boolean isExercised;
    }

    public ContractPricer(OptionLife life, ExerciseStyle style) {
        this(life, style, false);
    }

    /**
     * @param sharesLattices whether strikes share lattices even where there are cash dividends. That is much quicker for a
     *     whole chain, and moves a price by up to about 0.002% of its strike.
     */
    public ContractPricer(OptionLife life, ExerciseStyle style, boolean sharesLattices) {
        this(new Premiums(life, style, sharesLattices), new ExpiryPricer(life.parameters(), life.expiry()), null, 1);
    }

    private ContractPricer(
            Premiums premiums, ExpiryPricer plain, @Nullable VelocityEstimate velocity, double sigmaRatio) {
        this.premiums = premiums;
        this.formula = new FilteredPricer(plain, velocity);
        this.velocity = velocity;
        this.sigmaRatio = sigmaRatio;
        rung = Premiums.rungOf(sigmaRatio);
        discount = Math.exp(-plain.expiry().rate() * plain.expiry().years());
        double extra = premiums.life.expiry().extraVariance();
        passedVariance = (premiums.variance - extra) * sigmaRatio * sigmaRatio + extra - plain.variance();
    }

    /** For European options without cash dividends, whose life on the way to the expiry plays no part. */
    public static ContractPricer closedForm(
            ExpiryPricer moment, UnderlyingKind kind, @Nullable VelocityEstimate estimate) {
        return new ContractPricer(
                kind == UnderlyingKind.FUTURE ? Premiums.NONE_ON_FUTURE : Premiums.NONE_ON_SPOT, moment, estimate, 1);
    }

    /**
     * The same options at a moment nearby, with no new lattice. The closed formula is exact, and the premium follows to
     * the first order. A velocity moves the closed formula alone.
     */
    public ContractPricer at(ExpiryPricer moment, @Nullable VelocityEstimate estimate) {
        return new ContractPricer(premiums, moment, estimate, sigmaRatio);
    }

    /** The same options with another sigma. Its premium lies between those of lattices 4% apart, which are shared. */
    public ContractPricer withSigma(double sigmaPerSqrtSecond) {
        ModelParameters other =
                new ModelParameters(sigmaPerSqrtSecond, plain().parameters().tauSeconds());
        double ratio = sigmaRatio * sigmaPerSqrtSecond / plain().parameters().sigmaPerSqrtSecond();
        ExpiryPricer moment = new ExpiryPricer(other, plain().expiry());
        return ratio > 0 && Double.isFinite(ratio)
                ? new ContractPricer(premiums, moment, velocity, ratio)
                : new ContractPricer(premiums.with(other), moment, velocity, 1);
    }

    /** The closed formula for this moment and sigma. */
    public ExpiryPricer plain() {
        return formula.plain();
    }

    /** By how much the cash dividends lower the forward price. */
    public double forwardDividends() {
        return premiums.forwardDividends;
    }

    public double price(OptionType type, double spot, double strike) {
        return value(type, spot, strike, false).price();
    }

    /** The price and its Greeks. */
    public Valuation value(OptionType type, double spot, double strike) {
        return value(type, spot, strike, true);
    }

    /** The price less the European option's. */
    public double earlyExercisePremium(OptionType type, double spot, double strike) {
        if (premiums.style == ExerciseStyle.EUROPEAN || isClosed(type)) {
            return 0;
        }
        Valuation closed = formula.value(type, spot, strike + forwardDividends());
        Premium premium = premium(type, spot, strike, false);
        return Math.max(
                0,
                combine(closed, premium, type, spot, strike).price()
                        - Math.max(0, closed.price() + premium.ofEuropean));
    }

    public boolean isBestExercised(OptionType type, double spot, double strike) {
        return !isClosed(type) && premium(type, spot, strike, false).isExercised;
    }

    /** The upper bound: the price at tau = 0. */
    public double blackScholesPrice(OptionType type, double spot, double strike) {
        if (isClosed(type)) {
            return plain().blackScholesPrice(type, spot, strike);
        }
        return (plain().parameters().tauSeconds() == 0
                        ? this
                        : new ContractPricer(
                                premiums.uncorrelated(),
                                new ExpiryPricer(plain().parameters().uncorrelated(), plain().expiry()),
                                null,
                                sigmaRatio))
                .price(type, spot, strike);
    }

    /** The lower bound: the price with no variance at all. */
    public double deterministicPrice(OptionType type, double spot, double strike) {
        return isClosed(type)
                ? plain().deterministicPrice(type, spot, strike)
                : premiums.certain().value(premiums.style, type, spot, strike).price();
    }

    /** Hedges an option with a secondary one of the same type: psi = delta / delta'. */
    public PsiHedge hedge(
            OptionType type, double spot, double strike, ContractPricer secondary, double secondaryStrike) {
        if (isClosed(type) && secondary.isClosed(type)) {
            return formula.hedge(type, spot, strike, secondary.formula, secondaryStrike);
        }
        Valuation own = value(type, spot, strike, false);
        Valuation other = secondary.value(type, spot, secondaryStrike, false);
        OptionalDouble psi = PsiHedge.usable(own.delta() == 0 ? 0 : Math.abs(own.delta() / other.delta()));
        return new PsiHedge(own.price(), own.delta(), own.delta() * spot, other.price(), psi);
    }

    /** The sigma that gives this price, with this tau. Empty unless the price lies above the deterministic one, and one does. */
    public OptionalDouble impliedSigma(OptionType type, double spot, double strike, double price) {
        double rootSeconds =
                Math.sqrt(plain().parameters().effectiveSeconds(plain().expiry().tradingSeconds()));
        double deviation = plain().formula().impliedDeviation(type, spot, strike + forwardDividends(), price);
        double sigma = Math.sqrt(deviation * deviation - plain().expiry().extraVariance()) / rootSeconds;
        if (isClosed(type)) {
            return sigma > 0 && Double.isFinite(sigma) ? OptionalDouble.of(sigma) : OptionalDouble.empty();
        }
        if (rootSeconds == 0 || !(price > deterministicPrice(type, spot, strike))) {
            return OptionalDouble.empty();
        }
        double least = LEAST_IMPLIED_DEVIATION / rootSeconds;
        double most = MOST_IMPLIED_DEVIATION / rootSeconds;
        DoubleUnaryOperator excess = trial -> withSigma(trial).price(type, spot, strike) - price;
        // The closed formula's answer is near, so short steps from it keep to a few lattices.
        double near = sigma > least ? Math.min(sigma, most) : 0.1 / rootSeconds;
        boolean isHigh = excess.applyAsDouble(near) > 0;
        for (double step = 1.04; isHigh ? near > least : near < most; step *= step) {
            double far = isHigh ? Math.max(least, near / step) : Math.min(most, near * step);
            if ((excess.applyAsDouble(far) > 0) != isHigh) {
                return OptionalDouble.of(new BrentSolver(IMPLIED_ACCURACY * Math.min(near, far))
                        .solve(MAX_EVALUATIONS, excess::applyAsDouble, Math.min(near, far), Math.max(near, far)));
            }
            near = far;
        }
        return OptionalDouble.empty();
    }

    /** Whether the closed formula is the whole price, so that {@link #at} is exact at any moment. */
    public boolean needsNoLattice(OptionType type) {
        return premiums.areNone(type);
    }

    private boolean isClosed(OptionType type) {
        return premiums.areNone(type) || (plain().expiry().years() == 0 && forwardDividends() == 0);
    }

    private Valuation value(OptionType type, double spot, double strike, boolean withSlopes) {
        Valuation closed = formula.value(type, spot, strike + forwardDividends());
        if (premiums.life.kind() == UnderlyingKind.FUTURE) {
            closed = new Valuation(
                    closed.price(),
                    closed.delta(),
                    closed.gamma(),
                    closed.vega(),
                    closed.thetaPerTradingSecond(),
                    closed.thetaPerCalendarYear(),
                    0 - plain().expiry().years() * closed.price(),
                    closed.alphaPerSecond(),
                    closed.varianceSlope());
        }
        return isClosed(type) ? closed : combine(closed, premium(type, spot, strike, withSlopes), type, spot, strike);
    }

    /** Where the option is held, its thetas follow from its gamma and delta by the pricing equation. */
    private Valuation combine(Valuation closed, Premium premium, OptionType type, double spot, double strike) {
        double intrinsic = premiums.style == ExerciseStyle.AMERICAN ? Math.max(0, type.sign() * (spot - strike)) : 0;
        Expiry expiry = plain().expiry();
        // With extreme terms the lattice errs by more than the room that these bounds leave.
        double mostShare = mostKept(expiry.yield());
        double mostDelta = Math.max(mostShare, Math.abs(closed.delta()));
        double mostPrice =
                type == OptionType.CALL ? Math.max(spot * mostShare, closed.price()) : strike * mostKept(expiry.rate());
        double european = Math.min(closed.price() + premium.ofEuropean, mostPrice);
        if (premium.isExercised) {
            return new Valuation(Math.max(intrinsic, european), type.sign(), 0, 0, 0, 0, 0, 0, 0);
        }
        double price = Math.max(Math.min(closed.price() + premium.price, mostPrice), Math.max(intrinsic, european));
        double deltaSize = Math.max(0, type.sign() * (closed.delta() + premium.byLogSpot / spot));
        double delta = 0 + type.sign() * (deltaSize > mostDelta * (1 + USUAL_DELTA_ERROR) ? mostDelta : deltaSize);
        double varianceSlope = Math.max(0, closed.varianceSlope() + premium.bySpotTwice / 2);
        return new Valuation(
                price,
                delta,
                2 * varianceSlope / spot / spot,
                Math.max(0, closed.vega() + premium.vega),
                closed.thetaPerTradingSecond()
                        - (varianceSlope - closed.varianceSlope())
                                * plain().parameters().returnVarianceRate(expiry.tradingSeconds()),
                expiry.rate() * price - (expiry.rate() - expiry.yield()) * spot * delta,
                closed.rho() + premium.rho,
                closed.alphaPerSecond() + premium.alpha,
                varianceSlope);
    }

    /** The most that one unit, received at exercise, is worth today when it is discounted at this rate. */
    private double mostKept(double annualRate) {
        double atExpiry = Math.exp(-annualRate * plain().expiry().years());
        return premiums.style == ExerciseStyle.AMERICAN ? Math.max(1, atExpiry) : atExpiry;
    }

    private Premium premium(OptionType type, double spot, double strike, boolean withSlopes) {
        Expiry expiry = plain().expiry();
        double y = Math.log(spot / strike) + (expiry.rate() - expiry.yield()) * expiry.years();
        int lowerRung = (int) Math.floor(rung);
        double upperShare = rung - lowerRung;
        Premium sum = new Premium();
        boolean isCovered = addRung(sum, type, lowerRung, y, 1 - upperShare, strike, withSlopes)
                && (upperShare == 0 || addRung(sum, type, lowerRung + 1, y, upperShare, strike, withSlopes));
        sum.isExercised = y >= sum.exerciseFrom && y <= sum.exerciseTo && type.sign() * (spot - strike) > 0;
        return isCovered ? sum : certainPremium(type, spot, strike);
    }

    /** Says whether the tables of this sigma cover this y. */
    private boolean addRung(
            Premium sum, OptionType type, int itsRung, double y, double share, double strike, boolean withSlopes) {
        StrikeLadder.Blend blend = premiums.blend(type, itsRung, strike).orElse(null);
        if (blend == null) {
            return add(sum, premiums.table(type, itsRung, strike), y, share, strike, withSlopes);
        }
        double otherShare = share * blend.otherShare();
        return add(sum, premiums.table(type, itsRung, blend.strike()), y, share - otherShare, strike, withSlopes)
                && (otherShare == 0
                        || add(
                                sum,
                                premiums.table(type, itsRung, blend.otherStrike()),
                                y,
                                otherShare,
                                strike,
                                withSlopes));
    }

    /** Says whether the table covers this y. */
    private boolean add(
            Premium sum, @Nullable PremiumTable table, double y, double share, double strike, boolean withSlopes) {
        if (table == null || !table.grid.surrounds(table.grid.placeOf(y))) {
            return false;
        }
        double place = table.grid.placeOf(y);
        double money = share * strike * discount;
        double slope = table.grid.slope(table.premium, place);
        double bend = table.grid.curvature(table.premium, place) - slope;
        double value = valueNow(table.grid, table.premium, place);
        sum.price += money * value;
        sum.byLogSpot += money * slope;
        sum.bySpotTwice += money * bend;
        sum.exerciseFrom += share * table.exerciseFrom;
        sum.exerciseTo += share * table.exerciseTo;
        if (forwardDividends() > 0) {
            sum.ofEuropean += money * valueNow(table.grid, table.european(), place);
        }
        if (withSlopes) {
            PremiumTable.Slopes slopes = premiums.sharesAmongStrikes ? table.roughSlopes() : table.slopes();
            double inSlopes = slopes.grid().nearestSurrounded(slopes.grid().placeOf(y));
            double byDiscountAndForward = (premiums.life.kind() == UnderlyingKind.FUTURE ? 0 : slope) - value;
            sum.vega += money * Grid.cubic(slopes.bySigma(), inSlopes);
            sum.rho += money
                    * (Grid.cubic(slopes.byRate(), inSlopes) + plain().expiry().years() * byDiscountAndForward);
            sum.alpha += money * Grid.cubic(slopes.byTau(), inSlopes);
        }
        return true;
    }

    private double valueNow(Grid grid, double[] column, double place) {
        return Grid.cubic(column, place)
                - passedVariance * (grid.curvature(column, place) - grid.slope(column, place)) / 2;
    }

    /** The closed formula's own certain value is the European one's, unless the dividends use the share up. */
    private Premium certainPremium(OptionType type, double spot, double strike) {
        Expiry expiry = premiums.life.expiry();
        double share = spot * Math.exp(-expiry.yield() * expiry.years());
        double cash = (strike + forwardDividends()) * Math.exp(-expiry.rate() * expiry.years());
        double legs = type.sign() * (share - cash) > 0 ? type.sign() : 0;
        double closed = legs * (share - cash);
        CertainPath.Value certain = premiums.certain().value(premiums.style, type, spot, strike);
        Premium premium = new Premium();
        premium.price = certain.price() - closed;
        premium.ofEuropean = forwardDividends() == 0
                ? 0
                : premiums.certain()
                                .value(ExerciseStyle.EUROPEAN, type, spot, strike)
                                .price()
                        - closed;
        premium.byLogSpot = certain.delta() * spot - legs * share;
        premium.rho = certain.rho()
                - expiry.years() * (premiums.life.kind() == UnderlyingKind.FUTURE ? -closed : legs * cash);
        premium.isExercised = certain.isExercisedNow();
        return premium;
    }
}
