package io.kappa.cli.flags;

import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.text.Words;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.contracts.ActionReader;
import io.kappa.tickfile.contracts.Underlyings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The file of dividends, splits and rolls, as a picocli mixin. */
public final class ActionsOption {
    @Option(
            names = "--actions",
            paramLabel = "FILE",
            description = "Dividends, splits and rolls, with the columns symbol, type, at and value.")
    private @Nullable Path file;

    public boolean isGiven() {
        return file != null;
    }

    /** By symbol, with the rolls that the ticks' own files show. */
    public Map<String, List<InstrumentAction>> read(
            SortedTicks ticks, TickFileOptions options, Settings settings, Terminal terminal) {
        Map<String, List<InstrumentAction>> actions = new TreeMap<>(ticks.rolls());
        Path path = file;
        if (path != null) {
            options.reading(
                            terminal,
                            row -> {},
                            (reading, notes) -> new ActionReader(reading, settings::calendar, notes)
                                    .read(path, new Underlyings(ticks.symbols())))
                    .forEach((symbol, its) -> actions.merge(
                            symbol,
                            its,
                            (rolls, more) ->
                                    Stream.concat(rolls.stream(), more.stream()).toList()));
        }
        noteWithoutTicks(actions, ticks, terminal);
        return actions;
    }

    /** Says nothing while there are no ticks at all, as they may yet come from a chain or be on a running service. */
    public static void noteWithoutTicks(
            Map<String, List<InstrumentAction>> actions, SortedTicks ticks, Terminal terminal) {
        Set<String> strangers = new TreeSet<>(actions.keySet());
        ticks.symbols().forEach(strangers::remove);
        if (ticks.count() > 0 && !strangers.isEmpty()) {
            terminal.note("The files have no ticks of " + Words.some(strangers)
                    + ", though there are actions for that. Check the spelling.");
        }
    }
}
