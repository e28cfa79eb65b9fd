package io.kappa.pipeline.schedule;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import java.util.Locale;

/** What users are told about their actions. */
final class ActionMessages {
    private ActionMessages() {}

    static String tooMany(int limit) {
        return "The symbol already has " + limit + " actions ahead. Cancel some.";
    }

    static String late(InstrumentAction action) {
        return name(action) + " came after the ticks had passed its time, so its move has counted as a return. "
                + (action.changesTerms()
                        ? "No contract is held back for such a move. Send the contracts again in their new terms."
                        : "Declare actions ahead of their time.");
    }

    static String lateChange(InstrumentAction taken) {
        return name(taken) + " has been taken with the value " + taken.value() + ", and the ticks have passed it, so it"
                + " cannot be changed. If contracts now have wrong terms, send them again.";
    }

    static String usesUp(InstrumentAction dividend, double spot) {
        return name(dividend) + " pays " + dividend.value() + ", which would use up the whole price of " + spot
                + ". Give it in the price's units, such as pounds and not pence, and declare it again.";
    }

    static String looksSpecial(InstrumentAction dividend) {
        return name(dividend) + " pays " + dividend.value()
                + ", which is so much of the price that it looks special. If strikes fall by it, cancel it and"
                + " declare a SPECIAL_DIVIDEND, or after its time send the contracts again in their new terms.";
    }

    private static String name(InstrumentAction action) {
        return "The " + action.type().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " of "
                + Micros.toInstant(action.atMicros());
    }
}
