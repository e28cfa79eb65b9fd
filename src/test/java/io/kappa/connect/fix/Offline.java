package io.kappa.connect.fix;

import io.kappa.config.Settings;
import io.kappa.connect.SourceRequest.Prices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;

/** A session's readers, without a connection. A second one on the same folder is the feed after a restart. */
final class Offline {
    final Received received = new Received();
    final List<RuntimeException> failures = new ArrayList<>();
    final FixSession session;
    final Subscriptions subscriptions;

    /** {@code settings} are lines of the session file, and {@code symbols} is the value of the flag. */
    Offline(Path folder, String settings, Prices prices, String symbols) throws IOException {
        Path file = Files.writeString(
                folder.resolve("session.cfg"), Counterparty.sessionText("FIX.4.4", "VENUE", 1) + settings);
        SessionPlan plan = SessionPlan.read(file, Map.of(), received::note).get(0);
        SymbolMap map = new SymbolMap(List.of(StringUtils.split(symbols, ',')));
        InstrumentFinder finder = new InstrumentFinder(map, Settings.of()::calendar);
        FillJournal journal = new FillJournal(folder.resolve("journal"), Clock.systemUTC());
        ExecutionReader executions = new ExecutionReader(journal, finder, Set.of("OURS"), received);
        executions.resume();
        subscriptions = new Subscriptions(plan, map, prices);
        session = new FixSession(
                plan,
                subscriptions::requests,
                new MarketDataReader(plan, finder, subscriptions.prices(), received),
                new FixSession.Shared(received, new Passwords(plan.passwords()), executions, failures::add));
    }

    /** Each message is written with bars, and was sent at 15:00 on 2 March 2026 unless it says otherwise. */
    Received read(String... messages) {
        for (String message : messages) {
            String sent = message.contains("|52=") ? "" : "52=20260302-15:00:00|";
            session.onMessage(("8=FIX.4.4|" + sent + message + "|10=000|").replace('|', '\001'));
        }
        return received;
    }
}
