package io.kappa.cli.files;

import io.kappa.KappaException;
import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.terminal.Terminal;
import io.kappa.cli.terminal.TextTable;
import io.kappa.config.Settings;
import io.kappa.score.Horizon;
import io.kappa.score.ScoreCard;
import io.kappa.score.Scorer;
import io.kappa.text.Json;
import io.kappa.text.Words;
import io.kappa.web.page.Page;
import io.kappa.web.score.ScorePage;
import io.kappa.web.score.ScoreWords;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "score",
        description = "Scores the constant sigma and the forecast by what options would then have paid.",
        footer = {
            "  kappa score ticks.csv",
            "  kappa score bars/ --calendar nse --report score.html",
            "  kappa score SPY_1min.csv --bar-time start --json"
        })
public final class ScoreCommand implements Runnable {
    private static final int TEXT_WIDTH = 100;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Tick files, archives or folders; - is standard input.")
    private List<Path> files;

    @Option(names = "--json", description = "Print JSON Lines: one for each model, horizon and time of day.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write the results as one HTML page.")
    private @Nullable Path page;

    @Option(names = "--overnight", description = "Add the overnight variance to the constant model.")
    boolean overnight;

    @Option(names = "--tails", paramLabel = "SHAPE", description = SettingsOptions.TAILS)
    @Nullable
    String tails;

    @Option(names = "--preset", paramLabel = "NAME", description = SettingsOptions.PRESETS)
    @Nullable
    String preset;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    WindowOption window;

    @Mixin
    private TickFileOptions fileOptions;

    @Mixin
    private ActionsOption actions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        if (page != null) {
            Page.requireWritable(page);
        }
        Settings settings = settingsOptions.load();
        Overwrites.refuse(command, settings.files());
        List<ScoreCard> cards = score(settings);
        PrintWriter out = terminal.out();
        if (json) {
            cards.stream()
                    .flatMap(card -> card.rows().stream())
                    .flatMap(row -> Stream.of(row.constant(), row.forecast()))
                    .forEach(score -> out.println(Json.write(score)));
        } else {
            cards.forEach(card -> print(card, out));
            out.println(WordUtils.wrap(ScoreWords.LEGEND, TEXT_WIDTH));
        }
        out.flush();
        if (page != null) {
            terminal.write(ScorePage.of(Words.files(files), cards), page);
        }
    }

    private List<ScoreCard> score(Settings settings) {
        Map<String, Scorer> scorers = new TreeMap<>();
        new DirectRun(fileOptions, actions, settings, terminal)
                .calibrateAndAdvise(
                        files,
                        settings::instrument,
                        observation -> scorers.computeIfAbsent(
                                        observation.symbol(), symbol -> new Scorer(symbol, settings.calendar(symbol)))
                                .add(observation));
        List<ScoreCard> all = scorers.values().stream().map(Scorer::card).toList();
        List<ScoreCard> cards =
                all.stream().filter(card -> !card.rows().isEmpty()).toList();
        String needs =
                " A score needs two or more sessions, with a price at least every five minutes from the open to the close. Check --calendar, --zone and --bar-time, and keep the interval at 5min or less.";
        if (cards.isEmpty()) {
            throw new KappaException("Nothing in " + Words.files(files) + " could be scored." + needs);
        }
        if (cards.size() < all.size()) {
            terminal.note(Words.some(all.stream()
                            .filter(card -> card.rows().isEmpty())
                            .map(ScoreCard::symbol)
                            .toList()) + " could not be scored." + needs);
        }
        return cards;
    }

    private static void print(ScoreCard card, PrintWriter out) {
        out.println(card.symbol() + ": " + ScoreWords.sample(card));
        out.println(WordUtils.wrap(ScoreWords.verdict(card), TEXT_WIDTH));
        print("Horizon", card.byHorizon(), out);
        TextTable strangles = new TextTable(1, ScoreWords.strangleHeadings());
        card.byHorizon().forEach(row -> strangles.add(ScoreWords.strangleCells(row)));
        out.println();
        strangles.print(out);
        print("30 minutes, from the open +", card.byTimeOfDay(Horizon.THIRTY_MINUTES), out);
        out.println();
    }

    private static void print(String heading, List<ScoreCard.Row> rows, PrintWriter out) {
        TextTable table = new TextTable(1, ScoreWords.headings(heading));
        rows.forEach(row -> table.add(ScoreWords.cells(row)));
        out.println();
        table.print(out);
    }
}
