package io.kappa.pipeline.portfolio;

/** The sum of some holdings' {@link RiskModel.Shocks}. */
final class Exposure {
    final double[] gains = new double[RiskModel.NAMES.size()];
    private double noiseVariance;

    Exposure copy() {
        Exposure copy = new Exposure();
        System.arraycopy(gains, 0, copy.gains, 0, gains.length);
        copy.noiseVariance = noiseVariance;
        return copy;
    }

    /** One holding goes from one quantity to another. */
    void change(RiskModel.Shocks shocks, double from, double to) {
        for (int shock = 0; shock < gains.length; shock++) {
            gains[shock] += (to - from) * shocks.gains()[shock];
        }
        noiseVariance += (to * to - from * from) * shocks.noise() * shocks.noise();
    }

    double variance() {
        double sum = Math.max(0, noiseVariance);
        for (double gain : gains) {
            sum += gain * gain;
        }
        return sum;
    }

    /** The standard deviation of a session's gain. */
    double risk() {
        return Math.sqrt(variance());
    }
}
