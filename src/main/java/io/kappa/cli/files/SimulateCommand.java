package io.kappa.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.KappaException;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.Range;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.pipeline.feed.Tick;
import io.kappa.text.Numbers;
import io.kappa.tickfile.TickCsv;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "simulate",
        description =
                "Writes a seeded time,symbol,price file, drawn exactly from the model with a known sigma and tau.",
        footer = {
            "  kappa simulate --sigma 20%% --tau 2min --sessions 20 --out ticks.csv",
            "  kappa simulate --symbols AAA,BBB --spacing 2s --poisson --noise 0.01%% --out ticks.csv",
            "  kappa simulate --realistic --sessions 60 --spacing 1min | kappa score -",
            "  kappa simulate --calendar sse --tau 30s --spacing 1min | kappa calibrate --calendar sse -"
        })
public final class SimulateCommand implements Callable<Integer> {
    /** Rounding this fine adds no noise that a fit could see, and it halves the digits. */
    private static final MathContext PRICE_DIGITS = new MathContext(10);

    private static final int TICKS_PER_CHECK = 1 << 12;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Option(names = "--out", paramLabel = "FILE", description = "Where to write. Default: standard output.")
    private @Nullable Path out;

    @Mixin
    private FeedFlags feed;

    @Override
    public Integer call() throws IOException {
        Overwrites.refuse(command, FeedFlags.calendarFile(command).stream().toList());
        Iterator<Tick> ticks = feed.ticks();
        if (out == null || out.toString().equals("-")) {
            write(ticks, terminal.out());
        } else {
            try (Writer file = Files.newBufferedWriter(out, UTF_8)) {
                terminal.note("Wrote " + Numbers.count(write(ticks, file), "tick") + " to " + out + ", " + feed + ".");
            }
        }
        return ExitCode.OK;
    }

    private long write(Iterator<Tick> ticks, Writer writer) {
        TickCsv csv = new TickCsv(writer);
        long count = 0;
        try (Progress progress = terminal.progress("Simulating", feed.expectedTicks())) {
            while (ticks.hasNext()) {
                Tick tick = ticks.next();
                csv.accept(tick.symbol(), tick.timeMicros(), rounded(tick));
                if (++count % TICKS_PER_CHECK == 0) {
                    progress.update(count);
                    if (terminal.out().checkError()) {
                        break; // The reader has gone, as head does.
                    }
                }
            }
        }
        csv.flush();
        return count;
    }

    private static double rounded(Tick tick) {
        if (!(tick.price() >= Range.PRICE.low() && tick.price() <= Range.PRICE.high())) {
            throw new KappaException("The price of " + tick.symbol() + " has wandered out of range, so the output stops"
                    + " short. Lower --sigma or --sessions.");
        }
        return new BigDecimal(tick.price(), PRICE_DIGITS).doubleValue();
    }
}
