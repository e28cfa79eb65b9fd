package io.kappa.score;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one model's prices fared over one horizon.
 *
 * @param model {@code constant} or {@code forecast}
 * @param minutesAfterOpen when the options were sold, in trading time; null for all times of day together
 * @param options how many were sold
 * @param loss the mean of u - ln u - 1, where u is the realised variance over the forecast; 0 is perfect
 * @param payoffOverPremium for straddles at the money; a little under 1 when the variance is right
 */
public record Score(
        String symbol,
        String model,
        Horizon horizon,
        @Nullable Integer minutesAfterOpen,
        int options,
        double loss,
        double payoffOverPremium,
        List<Strangle> strangles) {
    /** The payoff over the premium of a put and a call that lie so many deviations out of the money, together and apart. */
    public record Strangle(int deviations, double payoffOverPremium, double puts, double calls) {}

    public static final String CONSTANT = "constant";
    public static final String FORECAST = "forecast";
}
