package io.kappa.cli.service;

import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.streams.PipelineSurvey;
import io.kappa.streams.SymbolPast;
import io.kappa.streams.TopicAdmin;
import io.kappa.tickfile.contracts.SentBefore;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Tells the readers of files what a pipeline already has. The topics are read at the first question, so that files
 * which raise none are checked before any cluster is needed, and cost no reading of the ticks topic.
 */
final class RunningPipeline implements Function<String, SentBefore> {
    private final Settings settings;
    private final Terminal terminal;
    private final Map<String, SentBefore> answers = new HashMap<>();
    private @Nullable Findings findings;

    private record Findings(
            Function<String, SymbolPast> pasts,
            Map<String, Instant> calibrated,
            Map<String, Map<String, Double>> strikes) {}

    RunningPipeline(Settings settings, Terminal terminal) {
        this.settings = settings;
        this.terminal = terminal;
    }

    @Override
    public SentBefore apply(String symbol) {
        return answers.computeIfAbsent(symbol, this::find);
    }

    private SentBefore find(String symbol) {
        if (findings == null) {
            findings = ask(RunningPipeline::readTopics);
        }
        SymbolPast past = findings.pasts().apply(symbol);
        // The topic may end in old ticks that were rejected as late, or hold none any more.
        OptionalLong reachedMicros =
                past.reachedMicrosWith(findings.calibrated().get(symbol)).max();
        return new SentBefore(
                past.actions(),
                past.firstTickMicros(),
                reachedMicros,
                past.contracts(SentBefore.Sent::new),
                findings.strikes().getOrDefault(symbol, Map.of()),
                past.lastPrice(),
                past.fills());
    }

    /** By underlying. This reads the contracts topic alone. */
    Map<String, Set<String>> contractIds() {
        return ask(PipelineSurvey::contractIds);
    }

    private static Findings readTopics(PipelineSurvey survey) {
        // The book goes first, so that whatever has restated it is on the other topics when they are read.
        Map<String, Map<String, Double>> strikes = survey.strikesInBook();
        return new Findings(survey.pasts(), survey.timesReached(), strikes);
    }

    private <T> T ask(Function<PipelineSurvey, T> question) {
        try (StopSignal stop = new StopSignal();
                Connection connection = Connection.forCommand(settings, terminal, stop);
                TopicAdmin topics = new TopicAdmin(connection.cluster())) {
            topics.ensure(ServiceSettings.topics(settings));
            return question.apply(new PipelineSurvey(connection.cluster(), topics));
        }
    }
}
