package io.kappa.tickfile.time;

import static java.util.Map.entry;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words that occur in times. */
public final class TimeWords {
    private static final Set<String> FILLERS = Set.of("st", "nd", "rd", "th", "at", "of", "uhr", "年", "月", "日");
    private static final Pattern LABEL_WORD =
            Pattern.compile("(UTC|GMT)[-+][\\d:]+|[A-Za-z]+/[A-Za-z_]+|\\p{L}{2,}|\\[G]");
    private static final Set<String> VAGUE_ZONES = Set.of("cst", "ist");
    private static final Map<String, ZoneId> ZONES = Map.ofEntries(
            entry("utc", ZoneOffset.UTC),
            entry("gmt", ZoneOffset.UTC),
            entry("z", ZoneOffset.UTC),
            entry("et", ZoneId.of("America/New_York")),
            entry("ct", ZoneId.of("America/Chicago")),
            entry("pt", ZoneId.of("America/Los_Angeles")),
            hours("est", -5),
            hours("edt", -4),
            hours("cdt", -5),
            hours("mst", -7),
            hours("mdt", -6),
            hours("pst", -8),
            hours("pdt", -7),
            hours("bst", 1),
            hours("cet", 1),
            hours("cest", 2),
            hours("eet", 2),
            hours("eest", 3),
            hours("msk", 3),
            hours("hkt", 8),
            hours("sgt", 8),
            hours("jst", 9),
            hours("kst", 9),
            hours("aest", 10),
            hours("aedt", 11));

    /** One label covers a column all year, so there a winter time's name stands for the zone with its summers. Refinitiv shortens GMT to [G]. */
    private static final Map<String, String> ZONES_OF_LABELS = Map.of(
            "[g]",
            "Z",
            "est",
            "America/New_York",
            "pst",
            "America/Los_Angeles",
            "cet",
            "Europe/Paris",
            "eet",
            "Europe/Athens");

    private static final List<String> PLACES =
            List.of(("US/Eastern US/Central US/Pacific America/New_York America/Chicago"
                            + " Europe/London Europe/Paris Europe/Berlin Europe/Zurich Europe/Moscow Asia/Tokyo Asia/Hong_Kong"
                            + " Asia/Shanghai Asia/Singapore Australia/Sydney")
                    .split(" "));

    private static final List<String> ENGLISH_MONTHS = List.of(
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december");

    /** Loaded only when a word is not English, as locale data is slow to load. */
    private static final class ForeignMonths {
        static final Map<String, Integer> NUMBERS = new HashMap<>(Map.of("mrz", 3));

        static {
            for (String language : List.of("de", "fr", "es", "it", "nl", "pt")) {
                for (Month month : Month.values()) {
                    for (TextStyle style : List.of(TextStyle.SHORT, TextStyle.FULL)) {
                        String name = month.getDisplayName(style, Locale.forLanguageTag(language));
                        NUMBERS.put(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
                    }
                }
            }
        }

        private ForeignMonths() {}
    }

    private TimeWords() {}

    /** The zones that a column's name or a title states, as in {@code Time (UTC)}. */
    public static Stream<ZoneId> zonesInLabel(String label) {
        return LABEL_WORD.matcher(label).results().flatMap(word -> zoneOfLabel(word.group()).stream());
    }

    /** The zone of the place in a column's name, as in {@code Time (London)} and {@code Eastern Time}. */
    public static Optional<ZoneId> zoneOfPlace(String label) {
        // "Central European Time" is not Chicago's.
        String place = label.toLowerCase(Locale.ROOT).replaceAll("timestamp|time|date|[^a-z]", "");
        return PLACES.stream()
                .filter(id -> id.substring(id.indexOf('/') + 1).replace("_", "").equalsIgnoreCase(place))
                .findFirst()
                .map(ZoneId::of);
    }

    private static Optional<ZoneId> zoneOfLabel(String word) {
        return regionOfWinterTime(word.toLowerCase(Locale.ROOT)).or(() -> zone(word));
    }

    static Optional<ZoneId> regionOfWinterTime(String lowerCase) {
        return Optional.ofNullable(ZONES_OF_LABELS.get(lowerCase)).map(ZoneId::of);
    }

    /** The zone of an abbreviation, of a region's name, or of {@code UTC+2}. */
    static Optional<ZoneId> zone(String word) {
        if (!word.contains("/") && !word.startsWith("UTC") && !word.startsWith("GMT")) {
            return Optional.ofNullable(ZONES.get(word.toLowerCase(Locale.ROOT)));
        }
        try {
            return Optional.of(ZoneId.of(word).normalized());
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }

    static boolean isVagueZone(String lowerCase) {
        return VAGUE_ZONES.contains(lowerCase);
    }

    /** From 1 to 12, or 0 if the word names no month. */
    static int month(String lowerCase) {
        for (int i = 0; i < ENGLISH_MONTHS.size(); i++) {
            if (abbreviates(lowerCase, ENGLISH_MONTHS.get(i))) {
                return i + 1;
            }
        }
        return ForeignMonths.NUMBERS.getOrDefault(lowerCase, 0);
    }

    /** A weekday, the "nd" of "2nd", and the like. */
    static boolean isFiller(String lowerCase) {
        for (DayOfWeek day : DayOfWeek.values()) {
            if (abbreviates(lowerCase, day.name())) {
                return true;
            }
        }
        return FILLERS.contains(lowerCase);
    }

    private static boolean abbreviates(String word, String name) {
        return word.length() >= 3 && name.regionMatches(true, 0, word, 0, word.length());
    }

    private static Map.Entry<String, ZoneId> hours(String abbreviation, int hours) {
        return entry(abbreviation, ZoneOffset.ofHours(hours));
    }
}
