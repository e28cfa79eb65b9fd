package io.kappa.text;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Names, lists and times, as messages and pages word them. */
public final class Words {
    private static final int NAMES_LISTED = 5;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Words() {}

    /** The constant WARMING_UP is "Warming up". */
    public static String of(String constant) {
        return constant.charAt(0)
                + constant.substring(1).toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** In UTC, to the second. */
    public static String time(Instant time) {
        return TIME.format(time);
    }

    /** In UTC, to the minute. */
    public static String minute(Instant time) {
        return MINUTE.format(time);
    }

    /** The files' names, without their folders. */
    public static String files(List<Path> files) {
        return some(files.stream()
                .map(file -> file.toString().equals("-") ? "standard input" : String.valueOf(file.getFileName()))
                .toList());
    }

    public static String some(Collection<String> names) {
        String first = names.stream().limit(NAMES_LISTED).collect(Collectors.joining(", "));
        return names.size() > NAMES_LISTED
                ? first + " and " + Numbers.count(names.size() - NAMES_LISTED) + " more"
                : first;
    }
}
