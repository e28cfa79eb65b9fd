package io.kappa.surface;

import io.kappa.model.ExpiryPricer;
import io.kappa.model.OptionType;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * One expiry's prices as a weighted sum of Black's: C(K) = sum of p C(F, K, s). No weight is negative, the weights add up
 * to 1, and so do the weighted forwards. It is therefore the price under a true distribution, and no butterfly is negative.
 */
public final class Mixture {
    /** One lognormal law in the sum. */
    public record Component(double weight, double forward, double deviation) {}

    // The cells of strikes for which ceilings are kept. They widen away from the money, as the components do.
    private static final double CELL_WIDTH = 0.04;
    private static final int CELLS_ON_A_SIDE = 200;

    private final List<Component> components;
    private final ExpiryPricer[] pricers;
    private final double atTheMoney;

    /** Each is 0 until it is needed. */
    private final double[] ceilings = new double[2 * CELLS_ON_A_SIDE];

    public Mixture(List<Component> components) {
        this.components = List.copyOf(components);
        pricers = new ExpiryPricer[components.size()];
        Arrays.setAll(pricers, index -> UnitBlack.pricer(components.get(index).deviation()));
        atTheMoney = deviation(1);
    }

    public double price(double strike) {
        OptionType type = UnitBlack.outOfTheMoney(strike);
        double sum = 0;
        for (int index = 0; index < pricers.length; index++) {
            Component component = components.get(index);
            sum += component.weight() * pricers[index].price(type, component.forward(), strike);
        }
        return sum;
    }

    public double deviation(double strike) {
        return UnitBlack.deviation(strike, price(strike));
    }

    public double atTheMoneyDeviation() {
        return atTheMoney;
    }

    /**
     * A deviation that the true one does not pass, at a fraction of the cost. Prices fall away from the money, so it is what
     * the price at the near end of the strike's cell would imply at the far end.
     */
    double deviationCeiling(double logStrike) {
        double place = FastMath.asinh(Math.abs(logStrike) / atTheMoney) / CELL_WIDTH;
        if (!(place < CELLS_ON_A_SIDE)) {
            return Double.POSITIVE_INFINITY;
        }
        int cell = (int) place;
        int index = logStrike < 0 ? cell : CELLS_ON_A_SIDE + cell;
        if (ceilings[index] == 0) {
            double scale = logStrike < 0 ? -atTheMoney : atTheMoney;
            ceilings[index] = UnitBlack.deviation(
                    Math.exp(scale * Math.sinh((cell + 1) * CELL_WIDTH)),
                    price(Math.exp(scale * Math.sinh(cell * CELL_WIDTH))));
        }
        return ceilings[index];
    }

    /** The law after a further, independent lognormal move of this variance. Every price is at least as high. */
    Mixture widenedBy(double variance) {
        return new Mixture(components.stream()
                .map(one -> new Component(
                        one.weight(), one.forward(), Math.sqrt(one.deviation() * one.deviation() + variance)))
                .toList());
    }

    public void write(ByteBuffer out) {
        out.putInt(components.size());
        components.forEach(
                one -> out.putDouble(one.weight()).putDouble(one.forward()).putDouble(one.deviation()));
    }

    public static Mixture read(ByteBuffer in) {
        Component[] components = new Component[in.getInt()];
        Arrays.setAll(components, index -> new Component(in.getDouble(), in.getDouble(), in.getDouble()));
        return new Mixture(List.of(components));
    }
}
