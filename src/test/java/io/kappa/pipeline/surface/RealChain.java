package io.kappa.pipeline.surface;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.VolatilitySurface;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** One day's chain from the real files, read without kappa's own readers, and the trials of a surface on it. */
public record RealChain(TradingCalendar calendar, Instant time, double spot, List<Listed> options) {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final TradingCalendar NYSE = Calendars.named("nyse");

    /** In money. A side that is missing is 0. */
    public record Listed(Contract contract, double bid, double ask) {
        public boolean holds(double price) {
            return price >= bid && price <= ask;
        }
    }

    /** Which strikes are kept from the fit, and then priced. They are counted among an expiry's that have a bid. */
    public enum Hidden {
        NONE,
        TWO_STRIKES_IN_THREE,
        OUTER_EIGHTHS,
        EVERY_THIRD_EXPIRY;

        boolean hides(int strike, int strikes, int expiry, int expiries) {
            return switch (this) {
                case NONE -> false;
                case TWO_STRIKES_IN_THREE -> strike % 3 != 0;
                case OUTER_EIGHTHS -> strike < strikes / 8 || strike >= strikes - strikes / 8;
                case EVERY_THIRD_EXPIRY -> expiry % 3 == 1 && expiry < expiries - 1;
            };
        }
    }

    /** Over the options out of the money that have two sides: all of them, or the hidden ones if there are any. */
    public record Trial(double shareInside, double medianVolatilityError) {}

    public VolatilitySurface fit(List<Listed> shown) {
        return VolatilitySurface.fit(
                calendar, time, spot, shown.stream().map(Listed::contract).toList(), quotes(shown));
    }

    public List<OptionQuote> quotes(List<Listed> shown) {
        return shown.stream()
                .map(one -> new OptionQuote(one.contract().id(), Micros.of(time), one.bid(), one.ask()))
                .toList();
    }

    /** By expiry and then by strike. */
    public List<List<Listed>> outOfTheMoney(VolatilitySurface surface) {
        Map<Instant, List<Listed>> byExpiry = new TreeMap<>();
        options.forEach(one -> byExpiry.computeIfAbsent(one.contract().expiry(), unused -> new ArrayList<>())
                .add(one));
        return byExpiry.entrySet().stream()
                .map(expiry -> {
                    double forward = surface.forward(expiry.getKey());
                    return expiry.getValue().stream()
                            .filter(one -> one.bid() > 0 && one.ask() >= one.bid())
                            .filter(one -> (one.contract().type() == OptionType.CALL)
                                    == (one.contract().strike() >= forward))
                            .sorted(Comparator.comparingDouble(
                                    one -> one.contract().strike()))
                            .toList();
                })
                .filter(expiry -> !expiry.isEmpty())
                .toList();
    }

    /** A hidden strike takes its call, its put and the strikes with no bid beside it along. */
    public Trial trial(VolatilitySurface ofAll, Hidden hidden) {
        List<List<Listed>> expiries = outOfTheMoney(ofAll);
        List<Listed> scored = new ArrayList<>();
        Set<List<Object>> shown = new HashSet<>();
        for (int expiry = 0; expiry < expiries.size(); expiry++) {
            List<Listed> strikes = expiries.get(expiry);
            for (int strike = 0; strike < strikes.size(); strike++) {
                boolean hides = hidden.hides(strike, strikes.size(), expiry, expiries.size());
                if (hides || hidden == Hidden.NONE) {
                    scored.add(strikes.get(strike));
                } else {
                    shown.add(place(strikes.get(strike)));
                }
            }
        }
        VolatilitySurface surface = hidden == Hidden.NONE
                ? ofAll
                : fit(options.stream().filter(one -> shown.contains(place(one))).toList());
        double[] errors = new double[scored.size()];
        int inside = 0;
        for (int index = 0; index < errors.length; index++) {
            Listed one = scored.get(index);
            OptionPrice price = surface.price(one.contract());
            inside += one.holds(price.price()) ? 1 : 0;
            errors[index] = Math.abs(price.price() - (one.bid() + one.ask()) / 2) / price.vegaPerPoint();
        }
        Arrays.sort(errors);
        return new Trial((double) inside / errors.length, errors[errors.length / 2]);
    }

    private static List<Object> place(Listed one) {
        return List.of(one.contract().expiry(), one.contract().strike());
    }

    /** SPX, BTC or a share's symbol. No rate is given. */
    public static Stream<RealChain> days(String underlying) {
        return switch (underlying) {
            case "SPX" -> files("cboe-spx").map(RealChain::spx);
            case "BTC" -> files("deribit-btc").map(RealChain::bitcoin);
            default ->
                rows(MarketData.file("chains/shares/" + underlying + ".csv.gz")).stream()
                        .collect(Collectors.groupingBy(
                                row -> LocalDate.parse(row[1]), TreeMap::new, Collectors.toList()))
                        .entrySet()
                        .stream()
                        .filter(day -> isSession(day.getKey()))
                        .map(day -> share(day.getKey(), day.getValue()));
        };
    }

    private static boolean isSession(LocalDate day) {
        long noonMicros = Micros.of(day.atTime(12, 0).atZone(NEW_YORK).toInstant());
        return NYSE.sessionAtOrAfter(noonMicros).openMicros() <= noonMicros;
    }

    private static RealChain spx(Path file) {
        List<String[]> rows = rows(file);
        // The file of August 7 holds the session before, as the time of its close shows.
        String[] close = rows(MarketData.file("chains/cboe-spx-closes.csv")).stream()
                .filter(row -> row[0].equals(rows.get(0)[0]))
                .findFirst()
                .orElseThrow();
        Instant time = closeOf(close[13].substring(0, 10));
        return of(NYSE, time, number(close[5]), rows.stream().map(row -> {
            Instant expiry = row[5].startsWith("SPXW")
                    ? closeOf(row[2])
                    : LocalDate.parse(row[2]).atTime(9, 30).atZone(NEW_YORK).toInstant();
            return new Listed(
                    contract(row[5], "SPX", row[3], row[4], expiry).withMultiplier(100),
                    number(row[6]),
                    number(row[8]));
        }));
    }

    /** The nearest expiry's forward stands for the index, which the files lack. */
    private static RealChain bitcoin(Path file) {
        List<String[]> rows = rows(file);
        double spot = number(Collections.min(rows, Comparator.comparing(row -> row[4]))[17]);
        Instant time = Instant.parse(rows.get(0)[0].replace(' ', 'T') + "Z");
        return of(
                Calendars.named("24x7"),
                time,
                spot,
                rows.stream()
                        .map(row -> new Listed(
                                contract(row[3], "BTC", row[6], row[5], Instant.parse(row[4] + "T08:00:00Z")),
                                number(row[8]) * spot,
                                number(row[9]) * spot)));
    }

    private static RealChain share(LocalDate day, List<String[]> rows) {
        return of(
                NYSE,
                closeOf(day.toString()),
                number(rows.get(0)[14]),
                rows.stream()
                        .map(row -> new Listed(
                                contract(row[2] + row[4] + row[3], row[0], row[4], row[3], closeOf(row[2]))
                                        .withStyle(ExerciseStyle.AMERICAN)
                                        .withMultiplier(100),
                                number(row[5]),
                                number(row[6]))));
    }

    private static RealChain of(TradingCalendar calendar, Instant time, double spot, Stream<Listed> options) {
        return new RealChain(
                calendar,
                time,
                spot,
                options.filter(one -> one.contract().expiry().isAfter(time)).toList());
    }

    private static Contract contract(String id, String underlying, String type, String strike, Instant expiry) {
        return Contract.of(
                id,
                underlying,
                type.toUpperCase(Locale.ROOT).startsWith("C") ? OptionType.CALL : OptionType.PUT,
                number(strike),
                expiry);
    }

    private static Instant closeOf(String day) {
        return LocalDate.parse(day).atTime(16, 0).atZone(NEW_YORK).toInstant();
    }

    private static double number(String cell) {
        return cell.isEmpty() ? 0 : Double.parseDouble(cell);
    }

    private static Stream<Path> files(String folder) {
        try (Stream<Path> files = Files.list(MarketData.file("chains/" + folder))) {
            return files.sorted().toList().stream();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String[]> rows(Path file) {
        try (InputStream bytes = Files.newInputStream(file);
                InputStream text = file.toString().endsWith(".gz") ? new GZIPInputStream(bytes) : bytes) {
            return new String(text.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
