package io.kappa.pipeline.history;

import static org.assertj.core.api.Assertions.catchThrowable;

import io.kappa.config.Settings;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.MapStore;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.pipeline.history.Script.Line;
import io.kappa.pipeline.state.InstrumentState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

/**
 * Random histories through the real engine. A failure is shrunk to a short one, whose inputs are printed. For a longer
 * search, see CONTRIBUTING.md.
 */
class HistoriesTest {
    private static final Map<Class<?>, RecordComponents<?>> FIELDS = new HashMap<>();

    @Provide
    Arbitrary<List<Step>> wild() {
        return Step.wild();
    }

    @Provide
    Arbitrary<List<Step>> orderly() {
        return Step.orderly();
    }

    @Provide
    Arbitrary<String> settings() {
        return Arbitraries.of(
                "starting-sigma=30%",
                "starting-sigma=30% volatility=market",
                "volatility=market conflation=0s",
                "starting-sigma=30% starting-tau=1min volatility=surface",
                "starting-sigma=30% preset=desk order-fills=reported",
                "starting-sigma=30% starting-tau=1min hedging=book tails=fat",
                "starting-sigma=30% starting-tau=1min hedge-basis=velocity volatility=forecast");
    }

    @Property(seed = "23", shrinking = ShrinkingMode.OFF)
    void whateverHappensTradesAddUpPricesKeepTheirBoundsAndARestoreChangesNothing(
            @ForAll("settings") String settings, @ForAll("wild") List<Step> steps) {
        shrinkingAnyFailure(steps, history -> {
            Script script = new Script(history, true);
            List<Publication> published = run(settings, script, line -> line.input() != null || line.silence() != null);

            assertTradesAddUp(published);
            PortfolioRules.check(published, hedgesBook(settings));
            published.forEach(HistoriesTest::assertIsFinite);
            assertPricesKeepTheirBounds(published, script, settings.contains("velocity"));
            assertSame(run(settings, script, line -> true), published, Objects::equals);
        });
    }

    @Property(seed = "23", shrinking = ShrinkingMode.OFF)
    void aRecordThatIsSentAgainChangesNothing(
            @ForAll("settings") String settings, @ForAll("orderly") List<Step> steps) {
        shrinkingAnyFailure(steps, history -> {
            Script script = new Script(history, true);
            List<Publication> once = run(settings, script, line -> !line.isRepeat());

            assertSame(pricesAndTrades(run(settings, script, line -> true)), pricesAndTrades(once), Objects::equals);
        });
    }

    @Property(seed = "23", shrinking = ShrinkingMode.OFF)
    void aSplitMovesNoValueAndTradesNothing(@ForAll("settings") String settings, @ForAll("orderly") List<Step> steps) {
        shrinkingAnyFailure(steps, history -> {
            Script script = new Script(history, true);
            boolean tradesWholeLots = settings.contains("hedging=book");
            List<Figures> without = figures(run(settings, new Script(history, false), line -> true), tradesWholeLots);

            assertSame(figures(run(settings, script, line -> true), tradesWholeLots), without, Figures::isCloseTo);
        });
    }

    private static boolean hedgesBook(String settings) {
        return settings.contains("book") || settings.contains("desk");
    }

    /** What the chosen lines bring. A repeated contract is priced again, and that one price is left out. */
    private static List<Publication> run(String settingsText, Script script, Predicate<Line> isChosen) {
        InstrumentSettings settings = Settings.of(settingsText.split(" ", -1)).instrument(Script.SYMBOL);
        List<Publication> published = new ArrayList<>();
        MapStore store = new MapStore();
        Engine engine = new Engine(Script.SYMBOL, settings, published::add);
        for (Line line : script.lines.stream().filter(isChosen).toList()) {
            int before = published.size();
            if (line.input() != null) {
                engine.accept(line.input());
            } else if (line.silence() != null) {
                engine.priceHeldTick();
                engine.onSilence(line.silence());
            } else {
                new InstrumentState(store).save(Script.SYMBOL, engine.stages());
                engine = new Engine(Script.SYMBOL, settings, published::add);
                InstrumentState.restore(Script.SYMBOL, settings.calendar(), engine.stages(), store.head, store.parts);
            }
            if (line.isRepeat() && line.input() instanceof Contract) {
                published.subList(before, published.size()).removeIf(OptionPrice.class::isInstance);
            }
        }
        return published;
    }

    /** Only an adjustment that trades nothing may restate what is held, or the option that it is held in. */
    private static void assertTradesAddUp(List<Publication> published) {
        Map<String, HedgeSignal> open = new HashMap<>();
        for (Publication output : published) {
            if (output instanceof HedgeSignal signal) {
                HedgeSignal last = open.put(signal.contractId(), signal);
                boolean restates =
                        last != null && signal.reason() == HedgeSignal.Reason.ADJUST && signal.tradeQuantity() == 0;
                double held = last == null ? 0 : last.targetQuantity();
                require(
                        restates
                                || Math.abs(held + signal.tradeQuantity() - signal.targetQuantity())
                                        <= 1e-12 * Math.abs(held),
                        "trades add up",
                        last,
                        signal);
                require(
                        restates || last == null || Math.abs(last.hedgeStrike() - signal.hedgeStrike()) < 0.01,
                        "a hedge stays in its option",
                        last,
                        signal);
                if (signal.reason() == HedgeSignal.Reason.UNWIND || signal.reason() == HedgeSignal.Reason.EXPIRY) {
                    require(signal.targetQuantity() == 0, "a hedge ends flat", signal);
                    open.remove(signal.contractId());
                }
            } else if (output instanceof BookEntry entry && entry.price() != null) {
                HedgeSignal last = open.get(entry.contractId());
                require(
                        entry.targetQuantity() == (last == null ? 0 : last.targetQuantity()),
                        "the book shows what the signals hold",
                        last,
                        entry);
                require(entry.state() == ContractState.LIVE || last == null, "no hedge outlives its contract", entry);
            }
        }
    }

    private static void assertIsFinite(Publication output) {
        RecordComponents<?> fields = FIELDS.computeIfAbsent(output.getClass(), RecordComponents::new);
        for (String name : fields.names()) {
            require(
                    !(fields.accessor(name).apply(output) instanceof Double number) || Double.isFinite(number),
                    name,
                    output);
        }
    }

    /** A call is worth no more than the share, and a put no more than its strike, with what a negative rate adds. */
    private static void assertPricesKeepTheirBounds(
            List<Publication> published, Script script, boolean followsVelocity) {
        Map<String, Double> lowestRates = new HashMap<>();
        for (Line line : script.lines) {
            if (line.input() instanceof Contract contract) {
                lowestRates.merge(contract.id(), Math.min(0, Math.min(contract.rate(), contract.yield())), Math::min);
            }
        }
        for (Publication output : published) {
            if (output instanceof BookEntry entry && entry.price() != null) {
                double years = Math.max(
                                0,
                                Duration.between(entry.time(), entry.expiry()).toSeconds() + 61)
                        / (365 * 86_400.0);
                double most = Math.exp(-lowestRates.get(entry.contractId()) * years)
                        * (entry.type() == OptionType.PUT
                                ? entry.strike()
                                : entry.spot() * (followsVelocity ? 1.4 : 1));
                double least = entry.style() == ExerciseStyle.AMERICAN && !followsVelocity
                        ? Math.max(0, (entry.type() == OptionType.CALL ? 1 : -1) * (entry.spot() - entry.strike()))
                        : 0;
                double rounding = 1e-9 * Math.min(most, Math.max(entry.spot(), entry.strike()));
                require(entry.price() >= least - rounding && entry.price() <= most * (1 + 1e-9), "bounds", entry);
            }
        }
    }

    /** Also what is held at the end. A repeated contract may bring a fit forward, and with it a warning. */
    private static List<Object> pricesAndTrades(List<Publication> published) {
        List<Object> kept = new ArrayList<>();
        List<Object> held = List.of();
        for (Publication output : published) {
            if (output instanceof OptionPrice || output instanceof HedgeSignal) {
                kept.add(output);
            } else if (output instanceof Orders orders) {
                kept.addAll(orders.legs());
            } else if (output instanceof Portfolio portfolio) {
                held = List.of(portfolio.shares(), portfolio.holdings());
            }
        }
        kept.add(held);
        return kept;
    }

    /** Figures of one output that no split changes. */
    private record Figures(String name, List<Double> numbers) {
        /** Fits and lattices magnify the rounding of the ticks. */
        boolean isCloseTo(Figures other) {
            return name.equals(other.name)
                    && IntStream.range(0, numbers.size())
                            .allMatch(i -> Math.abs(numbers.get(i) - other.numbers.get(i))
                                    <= 1e-5 * Math.max(1, Math.abs(numbers.get(i))));
        }
    }

    /** Every price, every trade, and at last each position's value in money. Whole lots depend on the units. */
    private static List<Figures> figures(List<Publication> published, boolean tradesWholeLots) {
        List<Figures> figures = new ArrayList<>();
        Map<String, Figures> values = new TreeMap<>();
        boolean hasHeldShares = false;
        for (Publication output : published) {
            if (output instanceof OptionPrice price) {
                figures.add(new Figures(
                        price.contractId() + " " + price.state() + " at " + price.time(),
                        List.of(price.strike() / price.spot(), price.price() / price.spot())));
            } else if (output instanceof HedgeSignal signal && Math.abs(signal.tradeQuantity()) > 1e-6) {
                double size = Math.abs(signal.targetQuantity()) + Math.abs(signal.tradeQuantity());
                figures.add(new Figures(
                        signal.contractId() + " " + signal.reason() + " at " + signal.time(),
                        List.of(signal.hedgeStrike() / signal.spot(), signal.tradeQuantity() / size)));
            } else if (output instanceof Portfolio portfolio && !tradesWholeLots) {
                // The roll that stands in for a split takes one move out of the shares' gain.
                hasHeldShares |= portfolio.shares() != 0;
                values.put(
                        "all",
                        new Figures(
                                "all", List.of(portfolio.value() / 1000, hasHeldShares ? 0 : portfolio.gain() / 1000)));
            } else if (output instanceof BookEntry entry && entry.value() != null) {
                double hedgeInMoney = entry.targetQuantity() * entry.multiplier() * entry.spot();
                values.put(
                        entry.contractId(),
                        new Figures(entry.contractId(), List.of(entry.value() / 1000, hedgeInMoney / 1000)));
            }
        }
        figures.addAll(values.values());
        return figures;
    }

    private static <T> void assertSame(List<T> actual, List<T> expected, BiPredicate<T, T> areSame) {
        for (int i = 0; i < Math.max(actual.size(), expected.size()); i++) {
            T one = i < actual.size() ? actual.get(i) : null;
            T other = i < expected.size() ? expected.get(i) : null;
            require(one != null && other != null && areSame.test(one, other), "the two runs agree", one, other);
        }
    }

    /** Far quicker than an assertion library, which matters over millions of records. */
    static void require(boolean holds, String what, Object... outputs) {
        if (!holds) {
            throw new AssertionError("Broken: " + what + "\n"
                    + Arrays.stream(outputs).map(String::valueOf).collect(Collectors.joining("\n")));
        }
    }

    /** Leaves out steps for as long as the check still fails. jqwik would spend its time on the steps' numbers instead. */
    private static void shrinkingAnyFailure(List<Step> steps, Consumer<List<Step>> check) {
        Throwable failure = catchThrowable(() -> check.accept(steps));
        if (failure == null) {
            return;
        }
        List<Step> shortest = steps;
        // The first step stays, as an orderly history needs it.
        for (int index = 1; index < shortest.size(); index++) {
            List<Step> fewer = new ArrayList<>(shortest);
            fewer.remove(index);
            Throwable itsFailure = catchThrowable(() -> check.accept(fewer));
            if (itsFailure != null) {
                shortest = fewer;
                failure = itsFailure;
                index = 0;
            }
        }
        throw new AssertionError(failure + "\nafter these inputs:\n" + new Script(shortest, true), failure);
    }
}
