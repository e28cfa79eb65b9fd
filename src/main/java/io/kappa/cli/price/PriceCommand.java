package io.kappa.cli.price;

import io.kappa.cli.flags.DayCount;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.price.PricedOption.GivenVelocity;
import io.kappa.cli.terminal.Terminal;
import io.kappa.text.Json;
import io.kappa.text.Numbers;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "price",
        description = {
            "Prices one option with its Greeks and hedges, or every row of a table.",
            "One clock of trading time serves variance and interest: 1d is a trading day, 1y a year."
        },
        footer = {
            "  kappa price --spot 100 --strike 100 --expiry 20d --sigma 30%% --tau 1d --rate 5%%",
            "  kappa price --spot 450 --strike 450 --expiry 30min --tau 2min --price 0.27",
            "  kappa price --type put --spot 100 --strike 95 --expiry 10d --sigma 30%% --price 0.5 --json",
            "  kappa price --spot 100 --strike 100 --expiry 5d --sigma 30%% --tau 1d --velocity 1%%/d",
            "  kappa price --type put --style american --spot 100 --strike 110 --expiry 6mo --sigma 30%% --rate 5%%",
            "  kappa price --batch options.csv > prices.csv"
        })
public final class PriceCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Mixin
    private PriceFlags flags;

    @Mixin
    private DayCount days;

    @Option(
            names = "--batch",
            paramLabel = "FILE",
            description =
                    "A table, or - for standard input, with the columns type, spot, strike, years, sigma and"
                            + " tauYears, and optionally rate, yield, style, dividends, underlyingKind, hedgeStrike and hedgeYears. Prints CSV.")
    private @Nullable Path batch;

    @Option(names = "--json", description = "Print JSON Lines.")
    private boolean json;

    @Override
    public void run() {
        if (batch == null) {
            print(priceFromFlags());
            return;
        }
        UnusedFlags.refuse(command, "with --batch, which takes each option from its row", flags, days);
        Overwrites.refuse(command, List.of());
        new PriceBatch(terminal, days).run(batch, json);
    }

    private PricedOption priceFromFlags() {
        days.check();
        OneClockOption option = flags.option(days);
        return PricedOption.of(option, days, flags.givenVelocity(option, days));
    }

    private void print(PricedOption priced) {
        if (json) {
            terminal.out().println(Json.write(priced));
        } else {
            flags.impliedParameter().ifPresent(name -> printImplied(name, priced.option()));
            PriceSheet.print(priced, days, terminal.out());
        }
        GivenVelocity given = priced.givenVelocity();
        if (priced.hedge().psi() == null || (given != null && given.hedge().psi() == null)) {
            terminal.out().flush();
            terminal.note(PricedOption.TOO_WEAK + " Choose a --hedge-strike further in the money.");
        }
    }

    private void printImplied(String name, OneClockOption option) {
        String value = name.equals("sigma") ? Numbers.percentAsFlag(option.sigma()) : days.describe(option.tauYears());
        terminal.out().println("Implied " + name + ": " + value);
        terminal.out().println();
    }
}
