package io.kappa.tickfile;

import static java.util.stream.Collectors.joining;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.feed.Tick;
import java.nio.charset.Charset;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;

/** Writes ticks with the JDK's formatters, in a dialect that it draws at random. Times are to the millisecond. */
final class RandomDialect {
    private record Field(String name, Function<Tick, String> text) {}

    private final Random random;
    private final String separator;
    private final boolean quoteAll;
    private final boolean hasHeader;
    private final List<Field> fields = new ArrayList<>();

    RandomDialect(Random random) {
        this.random = random;
        separator = pick(",", ";", "\t", "|", "   ");
        quoteAll = random.nextInt(4) == 0;
        hasHeader = random.nextInt(3) > 0;
        List<List<Field>> groups =
                new ArrayList<>(List.of(time(), List.of(new Field(pick("symbol", "Ticker", "RIC"), Tick::symbol))));
        Collections.shuffle(groups, random);
        groups.add(List.of(price()));
        if (random.nextBoolean()) {
            groups.add(List.of(new Field(pick("size", "Volume"), tick -> Integer.toString(1 << random.nextInt(12)))));
        }
        if (hasHeader) {
            Collections.shuffle(groups, random);
        }
        groups.forEach(fields::addAll);
    }

    byte[] write(List<Tick> ticks) {
        List<String> lines = new ArrayList<>(ticks.stream()
                .map(tick -> line(field -> field.text().apply(tick)))
                .toList());
        if (random.nextInt(3) == 0) {
            Collections.reverse(lines);
        } else if (random.nextInt(3) == 0) {
            Collections.shuffle(lines, random);
        }
        lines.add(random.nextInt(lines.size()), pick("", "# a remark, with a comma"));
        if (hasHeader) {
            boolean capitals = random.nextBoolean();
            lines.add(0, line(field -> capitals ? field.name().toUpperCase(Locale.ROOT) : field.name()));
        }
        lines.add(0, pick("", "Export für März", "Ticks of 3 instruments"));
        lines.add(pick("", "End of report"));
        Charset charset = Charset.forName(pick("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"));
        String mark = charset.name().startsWith("UTF") ? pick("", "\uFEFF") : "";
        return (mark + String.join(pick("\n", "\r\n", "\r"), lines)).getBytes(charset);
    }

    private String line(Function<Field, String> cell) {
        return fields.stream()
                .map(cell)
                .map(text -> quoteAll || text.contains(separator) ? '"' + text + '"' : text)
                .collect(joining(separator));
    }

    private List<Field> time() {
        String date = pick("yyyy-MM-dd", "yyyy/M/d", "yyyyMMdd", "dd.MM.yyyy", "d/M/yyyy", "M/d/yy", "dd-MMM-yyyy");
        String clock = pick("HH:mm:ss.SSS", "H:mm:ss.SSSSSS", "h:mm:ss.SSS a");
        String name = pick("time", "timestamp", "DateTime");
        return switch (random.nextInt(5)) {
            case 0 ->
                List.of(written(name, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", pick("UTC", "Asia/Kolkata", "America/Chicago")));
            case 1 -> List.of(new Field(name, tick -> tick.timeMicros() / 1000 + pick("", "000", "000000")));
            case 2 -> List.of(written("date", date, "America/New_York"), written("time", clock, "America/New_York"));
            default -> List.of(written(name, date + " " + clock, "America/New_York"));
        };
    }

    private static Field written(String name, String pattern, String zone) {
        DateTimeFormatter format =
                DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneId.of(zone));
        return new Field(name, tick -> format.format(Micros.toInstant(tick.timeMicros())));
    }

    private Field price() {
        DecimalFormat format = new DecimalFormat(
                pick("0.00", "0.##", "#,##0.00"), DecimalFormatSymbols.getInstance(pick(Locale.US, Locale.GERMANY)));
        return new Field(pick("price", "Last", "trade_price", "Close"), tick -> format.format(tick.price()));
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
