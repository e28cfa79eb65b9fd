package io.kappa.bench;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.portfolio.Ledger;
import io.kappa.pipeline.portfolio.OrderStage;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.surface.RealChain;
import io.kappa.testing.MarketData;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Supplier;

/** Chooses the hedge for 1,000 positions among a whole real SPX chain, against one round of prices on that chain. */
public final class HedgeBenchmark {
    private static final int POSITIONS = 1000;

    private HedgeBenchmark() {}

    public static void main(String[] args) {
        if (!MarketData.isPresent()) {
            Figures.line("Skipped, as the folder of real data is absent.");
            return;
        }
        RealChain chain = RealChain.days("SPX").findFirst().orElseThrow();
        InstrumentSettings settings = Settings.of("preset=desk").instrument("SPX");
        List<Contract> contracts = chain.options().stream()
                .map(one -> one.contract().withMultiplier(100))
                .toList();
        Engine engine = new Engine("SPX", settings, output -> {});
        contracts.forEach(engine::accept);
        chain.quotes(chain.options()).forEach(engine::accept);
        engine.accept(Ticks.confirmed(Micros.of(chain.time()), chain.spot()));
        MarketSnapshot fitted = engine.snapshot().orElseThrow();

        ChangedParts changed = new ChangedParts();
        Ledger ledger = new Ledger(chain.calendar(), new ContractRegistry(changed), changed);
        Random random = new Random(27);
        random.ints(0, contracts.size())
                .distinct()
                .limit(POSITIONS)
                .forEach(index -> ledger.onContract(
                        contracts.get(index).withPosition(random.nextInt(5, 50) * (random.nextInt(4) == 0 ? 1 : -1))));

        // Each run has a market of its own, as after a tick, so that none reuses what another has worked out.
        Supplier<MarketSnapshot> market = () -> fitted.withSpot(chain.spot() * (1 + 1e-4 * random.nextDouble()));
        Supplier<Orders> hedge = () -> Objects.requireNonNull(new OrderStage("SPX", settings.hedging(), ledger, changed)
                .update(ledger.mark(market.get(), id -> false), List.of(), true, id -> false));
        Orders orders = hedge.get();
        Figures.line(
                "Among %,d options, %d legs take the risk from %,.0f to %,.0f.",
                contracts.size(), orders.legs().size(), orders.riskBefore(), orders.riskAfter());

        Figures figures = new Figures();
        String round = figures.time("ms to price the chain, with its Greeks", () -> {
            MarketSnapshot now = market.get();
            return contracts.stream()
                    .mapToDouble(contract -> now.priceAnyway(contract, ContractState.LIVE)
                            .price()
                            .price())
                    .sum();
        });
        String choice = figures.time(
                "ms to mark the book and choose its hedge", () -> hedge.get().spreadCost());
        String record = figures.time(
                "ms to mark the book and make its record, with 35 scenarios",
                () -> ledger.mark(market.get(), id -> false)
                        .toRecord("SPX", ledger, List.of(), List.of())
                        .value());
        figures.print();
        figures.printRatio(choice, round);
        figures.printRatio(record, round);
    }
}
