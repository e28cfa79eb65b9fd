package io.kappa.pipeline.portfolio;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ContractBytes;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What is held of one contract, or of the underlying, and how much of it the gains have counted so far. Quantities change at
 * once, and the next mark books what that brought: nothing for a position, which has no cost, and for a fill its value less
 * what it cost.
 */
final class Account {
    /** Fills in fractions add up with rounding, which must not leave a dust of a holding. */
    private static final double DUST = 1e-9;

    /** Null for the underlying. The position is 0 once the contract has been withdrawn. */
    @Nullable
    Contract contract;

    double filled;
    private double cashSinceMark;
    private @Nullable Mark mark;
    private double markedPosition;
    private double markedFilled;

    Account(@Nullable Contract contract) {
        this.contract = contract;
    }

    double position() {
        return contract == null ? 0 : contract.position();
    }

    double quantity() {
        return position() + filled;
    }

    /** Whether nothing is held, and all that was has been counted. */
    boolean isClosed() {
        return position() == 0 && filled == 0 && isCounted();
    }

    boolean isCounted() {
        return markedPosition == position() && markedFilled == filled && cashSinceMark == 0;
    }

    void trade(double quantity, double cash) {
        double sum = filled + quantity;
        filled = Math.abs(sum) < DUST * Math.abs(quantity) ? 0 : sum;
        cashSinceMark += cash;
    }

    void markAt(Mark next, Gains gains) {
        if (mark != null) {
            mark.explain(next, markedPosition + markedFilled, gains);
        }
        gains.add(Gains.Cause.TRADING, (filled - markedFilled) * next.money().value() + cashSinceMark);
        mark = next;
        markedPosition = position();
        markedFilled = filled;
        cashSinceMark = 0;
    }

    /** The position's gain counts from its next price, as when its id has come to name another option. */
    void restartPosition() {
        markedPosition = 0;
    }

    /** The move to the next mark is no gain, as when a future is rolled. */
    void skipNextMove() {
        mark = null;
    }

    /** Each option has become this many. The position changes with the contract. */
    void restateOptions(Restatement units, double newPerOld) {
        filled *= newPerOld;
        markedFilled *= newPerOld;
        markedPosition *= newPerOld;
        mark = mark == null ? null : mark.restated(units, newPerOld);
    }

    /** A dividend makes up for the fall of the spot, so it is neither a gain nor a loss. */
    void restateShares(Restatement units) {
        filled *= units.newUnitsPerOld();
        markedFilled *= units.newUnitsPerOld();
        cashSinceMark += (filled - markedFilled) * units.cashPerUnit();
        mark = mark == null ? null : Mark.ofShare(units.spot(mark.spot()));
    }

    void write(ByteBuffer out) {
        StateBytes.put(out, new double[] {filled, cashSinceMark, markedPosition, markedFilled});
        StateBytes.putFlag(out, mark != null);
        if (mark != null) {
            mark.write(out);
        }
        if (contract != null) {
            ContractBytes.put(out, contract);
        }
    }

    static Account read(ByteBuffer in) {
        Account account = new Account(null);
        account.filled = in.getDouble();
        account.cashSinceMark = in.getDouble();
        account.markedPosition = in.getDouble();
        account.markedFilled = in.getDouble();
        account.mark = StateBytes.flag(in) ? Mark.read(in) : null;
        account.contract = in.hasRemaining() ? (Contract) ContractBytes.read(ContractBytes.WITH_NAMES, in) : null;
        return account;
    }
}
