package io.kappa.simulation;

import io.kappa.model.ModelParameters;
import io.kappa.model.Moments;
import io.kappa.model.ReturnProcess;
import java.util.random.RandomGenerator;

/** One path of the return and its velocity, without drift. The velocity starts from its stationary law. */
final class CorrelatedPath {
    private final RandomGenerator random;
    private double velocity;

    /**
     * The exact law of one step of the return and its velocity, as weights on two independent normal draws.
     *
     * @param memorySeconds the return's weight on the old velocity
     * @param persistence the new velocity's weight on the old one
     * @param velocityShock the new velocity's weight on the first draw
     * @param sharedShock the return's weight on the first draw
     * @param ownShock the return's weight on the second draw
     */
    record Step(double memorySeconds, double persistence, double velocityShock, double sharedShock, double ownShock) {

        static Step of(ModelParameters parameters, double seconds) {
            if (parameters.tauSeconds() == 0) {
                return new Step(0, 0, 0, 0, Math.sqrt(parameters.returnVariance(seconds)));
            }
            Moments unit = new ReturnProcess(parameters, 0).given(1, seconds);
            double velocityShock = Math.sqrt(unit.velocityVariance());
            return new Step(
                    unit.returnMean(),
                    unit.velocityMean(),
                    velocityShock,
                    velocityShock == 0 ? 0 : unit.covariance() / velocityShock,
                    Math.sqrt(unit.residualVariance()));
        }
    }

    CorrelatedPath(ModelParameters parameters, RandomGenerator random) {
        this.random = random;
        if (parameters.tauSeconds() > 0) {
            velocity = Math.sqrt(new ReturnProcess(parameters, 0).velocityVariance()) * random.nextGaussian();
        }
    }

    /** Takes one step, and gives its log return. */
    double advance(Step step) {
        double shared = random.nextGaussian();
        double own = random.nextGaussian();
        double logReturn = step.memorySeconds() * velocity + step.sharedShock() * shared + step.ownShock() * own;
        velocity = step.persistence() * velocity + step.velocityShock() * shared;
        return logReturn;
    }

    double velocityPerSecond() {
        return velocity;
    }
}
