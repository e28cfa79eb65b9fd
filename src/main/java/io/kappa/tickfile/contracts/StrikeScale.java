package io.kappa.tickfile.contracts;

import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.layout.QuoteLayout;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds what one table's strikes must be divided by. Several vendors write them in thousandths, as the OSI's symbols do. */
final class StrikeScale {
    private static final double THOUSANDTHS = 1000;

    /** A chain's middle strike lies within this factor of the spot. */
    private static final double MOST_OFF_SPOT = 5;

    private final QuoteLayout layout;
    private final @Nullable Double stated;
    private final SortedTicks ticks;
    private final Set<String> remarks;
    private double found = Double.NaN;

    StrikeScale(QuoteLayout layout, @Nullable Double stated, SortedTicks ticks, Set<String> remarks) {
        this.layout = layout;
        this.stated = stated;
        this.ticks = ticks;
        this.remarks = remarks;
    }

    /** The table's first row settles it. {@code spotInRow} is not above 0 if the row has none. */
    double of(String underlying, double spotInRow) {
        if (stated != null) {
            return stated;
        }
        if (Double.isNaN(found)) {
            double spot = spotInRow > 0 ? spotInRow : ticks.firstPrice(underlying);
            List<Double> strikes = layout.strikes().stream().sorted().toList();
            boolean isThousandths = !strikes.isEmpty()
                    && strikes.stream().allMatch(strike -> strike == Math.rint(strike) && strike > 20 * spot)
                    && Math.abs(Math.log(strikes.get(strikes.size() / 2) / THOUSANDTHS / spot))
                            < Math.log(MOST_OFF_SPOT);
            found = isThousandths ? THOUSANDTHS : 1;
            if (isThousandths) {
                remarks.add("strikes read as thousandths, which --strike-scale changes");
            }
        }
        return found;
    }
}
