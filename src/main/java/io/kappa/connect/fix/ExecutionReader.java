package io.kappa.connect.fix;

import io.kappa.calendar.Micros;
import io.kappa.connect.Intake;
import io.kappa.pipeline.Fill;
import io.kappa.text.Numbers;
import io.kappa.tickfile.table.Cells;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns execution reports (35=8) into fills, and sees each of them through the journal to Kafka. */
final class ExecutionReader {
    /** Many venues start their ids again each day, so the same id this much later is another trade. */
    private static final long ID_LIFE_MICROS = FixTimes.DAY_MICROS / 2;

    private final FillJournal journal;
    private final InstrumentFinder finder;
    private final Set<String> accounts;
    private final Intake intake;
    private final Set<String> told = new HashSet<>();

    /** No {@code accounts} means all. */
    ExecutionReader(FillJournal journal, InstrumentFinder finder, Set<String> accounts, Intake intake) {
        this.journal = journal;
        this.finder = finder;
        this.accounts = accounts;
        this.intake = intake;
    }

    /** Sends what an earlier run received, and could not deliver. */
    void resume() {
        List<FillJournal.Line> due = journal.undelivered();
        if (!due.isEmpty()) {
            intake.note("Sending " + Numbers.count(due.size(), "fill") + " that the last run may not have delivered.");
        }
        due.forEach(this::send);
    }

    /** @throws IllegalArgumentException if it reports a fill that cannot be read */
    void read(Fields report, SessionPlan session) {
        boolean isBust = report.is(Tag.EXEC_TYPE, "H") || report.is(Tag.EXEC_TRANS_TYPE, "1");
        boolean isCorrection = report.is(Tag.EXEC_TYPE, "G") || report.is(Tag.EXEC_TRANS_TYPE, "2");
        // Some servers of FIX 4.4 still use the values of 4.2. 20=3 only restates an order's status.
        boolean isTrade = report.text(Tag.EXEC_TYPE).matches("[F12]") && !report.is(Tag.EXEC_TRANS_TYPE, "3");
        if (!(isBust || isCorrection || isTrade) || isLeftOut(report)) {
            return;
        }
        if (session.forgetsSequence()) {
            tellOnce(session.place()
                    + ": this session resets its sequence numbers, so fills that happen while it is away"
                    + " are not resent. Remove its ResetOn settings if the counterparty allows that.");
        }
        if (isBust || isCorrection) {
            amend(report, session, isBust);
        } else if (report.number(Tag.LAST_QTY) != 0) {
            trade(report, session);
        }
    }

    private boolean isLeftOut(Fields report) {
        if (!accounts.isEmpty() && report.has(Tag.ACCOUNT) && !accounts.contains(report.text(Tag.ACCOUNT))) {
            tellOnce("The fills of the account " + Cells.quote(report.text(Tag.ACCOUNT))
                    + " are left out, as --accounts lacks it.");
            return true;
        }
        if (report.is(Tag.MULTI_LEG_REPORTING_TYPE, "3")
                || (report.is(Tag.SECURITY_TYPE, "MLEG") && !report.is(Tag.MULTI_LEG_REPORTING_TYPE, "2"))) {
            tellOnce(
                    "The summary of a multileg trade is no fill. Its legs count, if the counterparty reports each of them.");
            return true;
        }
        return false;
    }

    private void trade(Fields report, SessionPlan session) {
        String execId = report.required(Tag.EXEC_ID);
        long timeMicros = reportMicros(report);
        Traded traded = finder.find(report, "", session);
        List<Execution> namesakes = journal.mentioning(execId);
        Fill fill = fill(report, execId, traded, timeMicros, null);
        for (Execution known : namesakes) {
            // Its bust or correction has come first, and must stand.
            boolean isAmended = known.execRefId().equals(execId)
                    && known.fill().id().equals(execId)
                    && known.traded().isSameAs(traded)
                    && (timeMicros <= known.reportMicros() || isResentWithoutTime(report));
            if (isAmended || repeats(new Execution(execId, "", timeMicros, traded, fill), known, report)) {
                intake.countRepeat();
                return;
            }
        }
        if (!namesakes.isEmpty()) {
            // Under the same id, it would replace the earlier trade.
            fill = fill(
                    report,
                    execId + "@" + Micros.toInstant(timeMicros) + "#" + namesakes.size(),
                    traded,
                    timeMicros,
                    null);
        }
        send(journal.add(new Execution(execId, "", timeMicros, traded, fill)));
    }

    private void amend(Fields report, SessionPlan session, boolean isBust) {
        String execId = report.required(Tag.EXEC_ID);
        String execRefId = report.required(Tag.EXEC_REF_ID);
        Traded stated = statedInstrument(report, session, isBust);
        Execution earlier = latest(execRefId, stated);
        // A correction may name only the root of the option that it is about.
        boolean keepsInstrument = stated == null
                || isBust
                || (stated.option() == null
                        && earlier != null
                        && earlier.traded().symbol().equals(stated.symbol()));
        Traded traded = earlier != null && keepsInstrument ? earlier.traded() : finder.find(report, "", session);
        long reportMicros = reportMicros(report);
        String id = earlier == null ? execRefId : earlier.fill().id();
        long timeMicros = earlier == null ? reportMicros : earlier.fill().timeMicros();
        Fill fill = isBust
                ? bust(id, traded, timeMicros)
                : fill(report, id, traded, timeMicros, earlier == null ? null : earlier.fill());
        Execution execution = new Execution(execId, execRefId, reportMicros, traded, fill);
        if (journal.mentioning(execId).stream().anyMatch(known -> repeats(execution, known, report))) {
            intake.countRepeat();
            return;
        }
        if (earlier != null && !earlier.traded().symbol().equals(traded.symbol())) {
            // Each symbol has its own ledger, so the new fill cannot replace the old one.
            send(journal.add(new Execution(
                    "", execRefId, reportMicros, earlier.traded(), bust(id, earlier.traded(), timeMicros))));
        }
        send(journal.add(execution));
    }

    private @Nullable Traded statedInstrument(Fields report, SessionPlan session, boolean isBust) {
        try {
            return InstrumentFinder.namesInstrument(report) ? finder.find(report, "", session) : null;
        } catch (IllegalArgumentException e) {
            if (isBust) {
                // Its tag 19 says all that is needed.
                return null;
            }
            throw e;
        }
    }

    /** The last word on this id. Where several trades share it, as the legs of a spread may, the instrument decides. */
    private @Nullable Execution latest(String execId, @Nullable Traded traded) {
        Execution latest = null;
        boolean isOnInstrument = false;
        for (Execution known : journal.mentioning(execId)) {
            boolean fits = traded != null && known.traded().isSameAs(traded);
            if (fits || !isOnInstrument) {
                latest = known;
                isOnInstrument = fits;
            }
        }
        return latest;
    }

    /** A drop copy may also repeat, without any flag, what another session has reported. */
    private static boolean repeats(Execution next, Execution known, Fields report) {
        Fill fill = next.fill();
        return known.execId().equals(next.execId())
                && known.execRefId().equals(next.execRefId())
                && known.traded().isSameAs(next.traded())
                && (Math.abs(known.reportMicros() - next.reportMicros()) < ID_LIFE_MICROS
                        || isResentWithoutTime(report))
                && Math.signum(known.fill().quantity()) == Math.signum(fill.quantity())
                && ((report.isResent() && !next.amends())
                        || (known.fill().quantity() == fill.quantity()
                                && known.fill().price() == fill.price()));
    }

    private static boolean isResentWithoutTime(Fields report) {
        return report.isResent() && !report.has(Tag.TRANSACT_TIME) && !report.has(Tag.ORIG_SENDING_TIME);
    }

    /** A correction leaves the side and the fees of the {@code earlier} fill as they were, unless it states them. */
    private Fill fill(Fields report, String id, Traded traded, long timeMicros, @Nullable Fill earlier) {
        double quantity = report.number(Tag.LAST_QTY);
        if (quantity < 0) {
            throw report.malformed(Tag.LAST_QTY, "a quantity above 0");
        }
        if (quantity == 0) {
            return bust(id, traded, timeMicros);
        }
        double sign = earlier != null && earlier.quantity() != 0 && !report.has(Tag.SIDE)
                ? Math.signum(earlier.quantity())
                : sign(report);
        double price = report.number(Tag.LAST_PX);
        Traded.Terms option = traded.option();
        // A fill in the underlying is in its units, and a future's quantity is in contracts.
        double units =
                report.is(Tag.SECURITY_TYPE, "FUT") ? quantity * report.number(Tag.CONTRACT_MULTIPLIER, 1) : quantity;
        double value = units * price * (option == null ? 1 : option.multiplier());
        double fee = earlier != null && !Fees.areStated(report)
                ? earlier.fee()
                : Fees.total(report, quantity, value, this::tellOnce);
        return new Fill(id, traded.contractId(), timeMicros, sign * units, price, fee);
    }

    private static Fill bust(String id, Traded traded, long timeMicros) {
        return new Fill(id, traded.contractId(), timeMicros, 0, 0, 0);
    }

    private static double sign(Fields report) {
        return switch (report.required(Tag.SIDE)) {
            // Buy, and buy minus.
            case "1", "3" -> 1;
            // Sell, sell plus, sell short, and sell short exempt.
            case "2", "4", "5", "6" -> -1;
            default -> throw report.malformed(Tag.SIDE, "a purchase or a sale");
        };
    }

    private static long reportMicros(Fields report) {
        return FixTimes.timestampMicros(report, Tag.TRANSACT_TIME, Tag.ORIG_SENDING_TIME, Tag.SENDING_TIME);
    }

    private void send(FillJournal.Line line) {
        Execution execution = Objects.requireNonNull(line.execution());
        finder.require(execution.traded());
        finder.listRequired(intake);
        intake.send(execution.traded().symbol(), execution.fill());
        intake.afterDelivery(() -> journal.markDelivered(line));
    }

    private void tellOnce(String message) {
        if (told.add(message)) {
            intake.note(message);
        }
    }
}
