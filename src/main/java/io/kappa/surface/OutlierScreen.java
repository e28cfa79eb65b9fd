package io.kappa.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the quotes that are far out of line with their neighbours, before a flexible curve can bend to meet them.
 *
 * <p>Each three of a quote's six nearest neighbours draw a parabola, which says where it should lie. The median of
 * these opinions holds with a bad neighbour among them, and their scatter allows for noise and for a smile that winds.
 */
final class OutlierScreen {
    private static final int NEIGHBOURS = 6;
    private static final int LEAST_NEIGHBOURS = 4;
    private static final double MARGINS_ALLOWED = 2.5;
    private static final double SCATTERS_ALLOWED = 3;

    /** An outermost quote has neighbours on one side only, so the smile may truly curve away by this share. */
    private static final double CURVE_AT_ENDS = 0.1;

    private OutlierScreen() {}

    /** The points must be in the order of their strikes, and no two may share one. */
    static List<SmilePoint> withoutOutliers(List<SmilePoint> points) {
        List<SmilePoint> kept = new ArrayList<>(points);
        double[] excess = IntStream.range(0, kept.size())
                .mapToDouble(index -> excess(kept, index))
                .toArray();
        // The worst go first, as they make their neighbours look bad too.
        int[] suspects = IntStream.range(0, excess.length)
                .filter(index -> excess[index] > 1)
                .boxed()
                .sorted((one, other) -> Double.compare(excess[other], excess[one]))
                .mapToInt(Integer::intValue)
                .toArray();
        for (int suspect : suspects) {
            int index = kept.indexOf(points.get(suspect));
            if (excess(kept, index) > 1) {
                kept.remove(index);
            }
        }
        return kept;
    }

    /** How far a point lies from where it should, over how far it may. */
    private static double excess(List<SmilePoint> points, int index) {
        int count = Math.min(NEIGHBOURS, points.size() - 1);
        if (count < LEAST_NEIGHBOURS) {
            return 0;
        }
        SmilePoint point = points.get(index);
        boolean isEnd = index == 0 || index == points.size() - 1;
        if (!isEnd
                && Math.abs(point.deviation() - points.get(index - 1).lineTo(points.get(index + 1), point.logStrike()))
                        < point.margin()) {
            return 0;
        }
        int first = Math.max(0, Math.min(index - count / 2, points.size() - 1 - count));
        List<SmilePoint> others = new ArrayList<>(points.subList(first, first + count + 1));
        others.remove(index - first);
        double[] opinions = opinions(others, point.logStrike(), !isEnd && count == NEIGHBOURS);
        double expected = median(opinions);
        double scatter = median(Arrays.stream(opinions)
                .map(opinion -> Math.abs(opinion - expected))
                .toArray());
        double usualMargin =
                median(others.stream().mapToDouble(SmilePoint::margin).toArray());
        double allowed = MARGINS_ALLOWED * Math.hypot(point.margin(), usualMargin)
                + SCATTERS_ALLOWED * scatter
                + (isEnd ? CURVE_AT_ENDS * Math.abs(expected) : 0);
        return Math.abs(point.deviation() - expected) / allowed;
    }

    /** A parabola is too wild beyond its points, and too easily spoilt where there are few. */
    private static double[] opinions(List<SmilePoint> others, double logStrike, boolean mayCurve) {
        DoubleStream.Builder opinions = DoubleStream.builder();
        for (int one = 0; one < others.size(); one++) {
            for (int two = 0; two < one; two++) {
                SmilePoint first = others.get(one);
                SmilePoint second = others.get(two);
                double line = first.lineTo(second, logStrike);
                if (!mayCurve) {
                    opinions.add(line);
                }
                for (int three = 0; mayCurve && three < two; three++) {
                    SmilePoint third = others.get(three);
                    double share = (logStrike - second.logStrike()) / (third.logStrike() - second.logStrike());
                    opinions.add(line + share * (first.lineTo(third, logStrike) - line));
                }
            }
        }
        return opinions.build().toArray();
    }

    /** Sorts its argument. */
    static double median(double[] values) {
        Arrays.sort(values);
        return (values[(values.length - 1) / 2] + values[values.length / 2]) / 2;
    }
}
