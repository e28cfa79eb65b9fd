package io.kappa.cli.service;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.MergedTicks;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The demo's simulated instruments, and the option chains listed on them. */
final class DemoMarket {
    static final TradingCalendar CALENDAR = Calendars.named("nyse");
    static final int SESSIONS = 20;
    private static final Duration SPACING = Duration.ofSeconds(5);

    /** The truth behind one instrument. */
    record Truth(
            String symbol,
            double spot,
            double sigma,
            double tauSeconds,
            double halfSpread,
            int strikeStep,
            boolean isRealistic) {}

    static final List<Truth> INSTRUMENTS = List.of(
            new Truth("INDEX", 5000, 0.15, 120, 0, 5, false),
            new Truth("LIQUID", 400, 0.20, 0, 2e-5, 1, false),
            new Truth("REAL", 150, 0.25, 0, 3e-5, 1, true),
            new Truth("STOCK", 250, 0.35, 30, 3e-5, 1, false));

    /** The one whose options are priced on a surface, and hedged as a book. The others keep to the paper's hedge. */
    static final String DESK_SYMBOL = "STOCK";

    private record Holding(OptionType type, int sessionsToExpiry, int strikesAboveSpot, double options) {}

    private static final List<Holding> DESK_BOOK = List.of(
            new Holding(OptionType.CALL, 20, 0, -10),
            new Holding(OptionType.PUT, 5, 0, -10),
            new Holding(OptionType.CALL, 20, 3, -30),
            new Holding(OptionType.PUT, 20, -2, -40),
            new Holding(OptionType.PUT, 40, -4, 20));

    private static final LocalDate FIRST_DAY = LocalDate.of(2025, 3, 3);
    private static final List<Integer> SESSIONS_TO_EXPIRY = List.of(0, 5, 20, 40);
    private static final double MULTIPLIER = 100;
    private static final DateTimeFormatter ID_DATE = DateTimeFormatter.ofPattern("MMMdd", Locale.ENGLISH);
    private static final int STRIKES_EACH_SIDE = 5;
    private static final double RATE = 0.04;

    private final Iterator<Tick> ticks;
    private final Map<String, Double> spots = new HashMap<>();
    private final Map<String, Contract> quoted = new TreeMap<>();
    private Tick upcoming;
    private int listings;

    DemoMarket(long seed) {
        List<Iterator<Tick>> simulators = new ArrayList<>();
        for (Truth truth : INSTRUMENTS) {
            ModelParameters parameters =
                    ModelParameters.ofAnnual(truth.sigma(), truth.tauSeconds(), CALENDAR.tradingSecondsPerYear());
            simulators.add(TickSimulator.of(truth.symbol(), CALENDAR, parameters)
                    .seed(seed)
                    .start(FIRST_DAY)
                    .spot(truth.spot())
                    .spacing(SPACING)
                    .noise(truth.halfSpread())
                    .realistic(truth.isRealistic())
                    .build());
        }
        ticks = new MergedTicks(simulators);
        upcoming = ticks.next();
    }

    static Truth truthOf(String symbol) {
        return INSTRUMENTS.stream()
                .filter(truth -> truth.symbol().equals(symbol))
                .findFirst()
                .orElseThrow();
    }

    long nextTimeMicros() {
        return upcoming.timeMicros();
    }

    Tick next() {
        Tick tick = upcoming;
        upcoming = ticks.next();
        spots.put(tick.symbol(), tick.price());
        return tick;
    }

    /** The session this many after that of the next tick. */
    Session sessionsOn(int count) {
        Session session = CALENDAR.sessionAtOrAfter(nextTimeMicros());
        for (int i = 0; i < count; i++) {
            session = CALENDAR.sessionAtOrAfter(session.closeMicros() + 1);
        }
        return session;
    }

    /** Calls and puts around each spot, from the next tick on. New positions are opened only as the old ones expire. */
    List<Contract> listChains() {
        List<Contract> contracts = new ArrayList<>();
        for (Truth truth : INSTRUMENTS) {
            double spot = Objects.requireNonNull(spots.get(truth.symbol()));
            long atTheMoney = Math.max(Math.round(spot / truth.strikeStep()), 1) * truth.strikeStep();
            for (int sessions : SESSIONS_TO_EXPIRY) {
                long gap = truth.strikeStep() * Math.round(Math.sqrt(1 + 2 * sessions));
                long reach = STRIKES_EACH_SIDE * gap;
                for (long strike = Math.max(atTheMoney - reach, 1); strike <= atTheMoney + reach; strike += gap) {
                    for (OptionType type : OptionType.values()) {
                        double position = listings % SESSIONS != 0
                                ? 0
                                : position(truth.symbol(), type, sessions, (strike - atTheMoney) / gap);
                        contracts.add(contract(truth.symbol(), type, strike, sessionsOn(sessions), position));
                    }
                }
            }
        }
        listings++;
        contracts.forEach(contract -> quoted.put(contract.id(), contract));
        return contracts;
    }

    /** The desk has sold options at the money and in the wings, and bought a far put. Each other instrument is short a call. */
    private static double position(String symbol, OptionType type, int sessionsToExpiry, long strikesAboveSpot) {
        List<Holding> book = symbol.equals(DESK_SYMBOL) ? DESK_BOOK : List.of(new Holding(OptionType.CALL, 20, 0, -1));
        return book.stream()
                .filter(held -> held.type() == type
                        && held.sessionsToExpiry() == sessionsToExpiry
                        && held.strikesAboveSpot() == strikesAboveSpot)
                .mapToDouble(Holding::options)
                .sum();
    }

    /** On the minute, the options on a tick's symbol are quoted around the true price, with a smile on top. */
    List<OptionQuote> quotesAt(Tick tick) {
        long timeMicros = tick.timeMicros();
        if (timeMicros % Micros.PER_MINUTE != 0) {
            return List.of();
        }
        quoted.values().removeIf(contract -> Micros.of(contract.expiry()) <= timeMicros);
        return quoted.values().stream()
                .filter(contract -> contract.underlying().equals(tick.symbol())
                        && Micros.of(Objects.requireNonNull(contract.effectiveFrom()))
                                < timeMicros - Micros.of(SPACING))
                .map(contract -> quote(contract, tick))
                .toList();
    }

    private static OptionQuote quote(Contract contract, Tick tick) {
        Truth truth = truthOf(tick.symbol());
        long expiryMicros = Micros.of(contract.expiry());
        double seconds = CALENDAR.tradingSecondsBetween(tick.timeMicros(), expiryMicros);
        double deviations = Math.log(contract.strike() / tick.price())
                / truth.sigma()
                / Math.sqrt(seconds / CALENDAR.tradingSecondsPerYear());
        double smile = Math.min(2, 1 - 0.06 * deviations + 0.02 * deviations * deviations);
        Expiry left = new Expiry(seconds, Micros.toYears(expiryMicros - tick.timeMicros()), RATE, 0);
        double price = new ExpiryPricer(
                        ModelParameters.ofAnnual(
                                truth.sigma() * smile, truth.tauSeconds(), CALENDAR.tradingSecondsPerYear()),
                        left)
                .price(contract.type(), tick.price(), contract.strike());
        return new OptionQuote(
                contract.id(),
                tick.timeMicros(),
                Math.floor(99.5 * price - 1) / 100,
                Math.ceil(100.5 * price + 1) / 100);
    }

    private Contract contract(String symbol, OptionType type, long strike, Session last, double position) {
        String id = symbol + "-" + ID_DATE.format(last.date()) + "-" + strike
                + type.name().charAt(0);
        Instant expiry = Micros.toInstant(last.closeMicros());
        Instant from = Micros.toInstant(nextTimeMicros());
        return new Contract(id, symbol, type, (double) strike, expiry, RATE, 0, position, null, null, from)
                .withMultiplier(MULTIPLIER);
    }
}
