package io.kappa.pipeline.history;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.OptionQuote;

/** Records that are valid, but far from anything that a desk means to send. */
final class Mistakes {
    private Mistakes() {}

    static Contract extremeContract(Step step, String id, long nowMicros) {
        return new Contract(
                id,
                Script.SYMBOL,
                step.when() % 2 == 0 ? OptionType.CALL : OptionType.PUT,
                new double[] {1e-99, 1e-3, 100, 1e6, 1e99}[step.what() % 5],
                Micros.toInstant(nowMicros + new long[] {1, Script.DAY, 50_000 * Script.DAY}[step.when() % 3]),
                step.what() % 3 - 1,
                step.who() / Script.CONTRACTS % 3 - 1,
                new double[] {-Contract.MAX_POSITION, 1e-300, 0, 3}[step.what() % 4],
                null,
                null,
                null,
                step.when() % 5 == 0 ? ExerciseStyle.AMERICAN : ExerciseStyle.EUROPEAN,
                step.who() < 30 ? 1e12 : 1e-12,
                UnderlyingKind.SPOT,
                step.when() < 30 ? null : (Double) (step.when() < 45 ? 0.0 : 10.0));
    }

    static OptionQuote anyQuote(Step step, String id, long timeMicros) {
        double[] sides = {0, 1e-200, 0.01, 3, 150, 1e99, Double.NaN};
        return new OptionQuote(
                id, timeMicros, sides[step.what() % sides.length], sides[step.what() / 9 % sides.length]);
    }

    static Fill anyFill(Step step, String id, long timeMicros) {
        double[] quantities = {0, 0.1, -7, 1e-300, Contract.MAX_POSITION};
        return new Fill(
                "F" + step.when() % 7,
                step.what() % 3 == 0 ? null : id,
                timeMicros,
                quantities[step.what() % quantities.length],
                step.what() % 4 == 0 ? 1e15 : step.what() % 4 - 1,
                step.what() - 30);
    }
}
