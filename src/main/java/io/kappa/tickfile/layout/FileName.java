package io.kappa.tickfile.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.tickfile.source.InputFiles;
import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeText;
import java.net.URLDecoder;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a file's path tells of its symbol and its date. The file's own name counts first, then its folders'. */
final class FileName {
    private static final int FOLDERS_FOR_SYMBOL = 4;
    private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
    private static final Pattern EXTENSIONS = ignoringCase(
            "(\\.(csv|tsv|psv|txt|dat|tab|prn|asc|log|jsonl?|ndjson|gz|tgz|zstd?|bz2|xz|zip|tar|xls[xm]|parquet|pq|snappy))+$");
    private static final Pattern DATE = ignoringCase(
            "(?<!\\d)(\\d{4}([-_. ])\\d\\d?\\2\\d\\d?" + "|\\d\\d?([-_.])\\d\\d?\\3\\d{4}|\\d\\d?[-_ ]?" + MONTH
                    + "[-_ ]?\\d{4}|(?<![a-z])" + MONTH + "[-_ ]\\d\\d?,?[-_ ]\\d{4}|\\d{8}|(19|20)\\d{12})(?!\\d)");
    private static final Pattern UTC =
            ignoringCase("(?<![a-z])utc(?![a-z]|[-+_ ]?(plus|minus)|[-+]\\d\\d?(\\d\\d)?(?![-\\d]))");
    private static final Pattern DATE_FOLDERS = Pattern.compile("(?<!\\d)\\d{4}/\\d\\d/\\d\\d(?!\\d)");
    private static final Pattern BOILERPLATE =
            ignoringCase("^(histdata_com|dat)_[a-z]+_|_t_?(?=\\d{6})|(part|chunk)[-_]\\d+");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}^=&!]+(\\.(?=\\p{Lu}{1,4}(?!\\p{L}))\\p{Lu}+)?");
    private static final Pattern NOT_A_SYMBOL = ignoringCase("(ticks?|tickdata|(agg)?trades?|quotes?|bars?|prices?|data"
            + "|samples?|export|history|historical|intraday|iday|ohlcv?|k?lines|candles?(tick)?|bid|ask|last|day|daily"
            + "|minute|second|hour|part|chunk|file|copy|full|raw|new|newest|old|test|input|final|taq|td|nt|tmp|downloads"
            + "|(un)?adjusted|binance|bookticker|tickbidask|message|utc|csv|sheet|tabelle|feuil|hoja|foglio)\\d*|\\d{1,3}|(19|20)\\d\\d(\\d\\d)?|\\d{7,}|t\\d{4,}z?"
            + "|\\d+(s|m|h|d|sec|min|mins|minute|hour|day)|[mhd](1|5|15|30)|" + MONTH + "\\d{2,4}");

    private static final Pattern CHAIN_WORDS = ignoringCase(
            "(?<![a-z])((options?[-_ ]?)?chains?(-ed(?=-))?|options?|quotedata|snapshot|calls|puts)(?![a-z])");
    private static final Pattern SYMBOL_FOLDER = ignoringCase("(?:^|/)(?:symbol|sym|ticker|instrument|pair)=([^/]+)/");
    private static final Pattern DATE_FOLDER = ignoringCase("(?:^|/)(?:date|dt|day)=([^/]+)/");

    /** How Hive, Spark and DuckDB name the folder of the rows that have no value in a column. */
    private static final Pattern NO_VALUE = Pattern.compile("__HIVE_DEFAULT_PARTITION__|NULL");

    /** Lean puts a future's month, or an option's terms, after the kind of data. */
    private static final Pattern LEAN_DERIVATIVE = ignoringCase(
            "(?:\\d{8}_)?([^_]+)(?:_(?:tick|second|minute))?_(?:trade|quote)(_(?:\\d{6}|(?:american|european)_(?:call|put)_\\d+)(?:_\\d{8})?)");

    private final String path;

    /** The file's name without its extensions, then its folders from the nearest outwards. */
    private final List<String> parts = new ArrayList<>();

    FileName(String name) {
        path = name.replaceFirst("^" + InputFiles.STANDARD_INPUT, "stdin").replace('\\', '/');
        for (String part : path.split("/", -1)) {
            parts.add(EXTENSIONS.matcher(part).replaceFirst(""));
        }
        Collections.reverse(parts);
    }

    String path() {
        return path;
    }

    /** Without folders and extensions. */
    String ownName() {
        return parts.get(0);
    }

    Optional<ZoneId> zone() {
        return UTC.matcher(ownName()).find() ? Optional.of(ZoneOffset.UTC) : Optional.empty();
    }

    /** Whether the file lies in the folder for a table's rows without a symbol. */
    boolean deniesSymbol() {
        return hasNoValue(SYMBOL_FOLDER);
    }

    private boolean hasNoValue(Pattern folder) {
        Matcher partition = folder.matcher(path);
        return partition.find() && NO_VALUE.matcher(partition.group(1)).matches();
    }

    String symbol() {
        Matcher partition = SYMBOL_FOLDER.matcher(path);
        if (partition.find()) {
            return URLDecoder.decode(
                    partition.group(1).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
        }
        Matcher lean = LEAN_DERIVATIVE.matcher(ownName());
        if (lean.matches()) {
            return (lean.group(1) + lean.group(2)).toUpperCase(Locale.ROOT);
        }
        return parts.stream()
                .limit(1 + FOLDERS_FOR_SYMBOL)
                .map(FileName::symbolIn)
                .filter(symbol -> !symbol.isEmpty())
                .findFirst()
                .orElse(parts.get(0).isBlank() ? "TICKS" : parts.get(0))
                .toUpperCase(Locale.ROOT);
    }

    /** What the file's own name gives once the words for a chain are left out. Empty if nothing is left. */
    String underlyingOfChain() {
        return symbolIn(CHAIN_WORDS.matcher(ownName()).replaceAll(" ")).toUpperCase(Locale.ROOT);
    }

    /** The nearest date in the path, as read in this order. Empty if there is none, or if the name holds a range. */
    Optional<LocalDate> date(DayOrder order) {
        if (hasNoValue(DATE_FOLDER)) {
            return Optional.empty();
        }
        Matcher partition = DATE_FOLDER.matcher(path);
        if (partition.find() && Content.stamp(partition.group(1)).isPresent()) {
            return parse(partition.group(1), order);
        }
        for (String part : parts) {
            List<String> written = DATE.matcher(part)
                    .results()
                    .map(match -> match.group())
                    .filter(text -> Content.stamp(text).isPresent())
                    .distinct()
                    .toList();
            if (!written.isEmpty()) {
                return written.size() == 1 ? parse(written.get(0), order) : Optional.empty();
            }
        }
        Matcher folders = DATE_FOLDERS.matcher(path);
        return folders.find() ? parse(folders.group(), order) : Optional.empty();
    }

    private static Optional<LocalDate> parse(String text, DayOrder order) {
        return new TimeText(text.contains(".") ? DayOrder.DAY_FIRST : order)
                .parse(text)
                .map(Stamp::date);
    }

    /** What is left of a name without its dates and everyday words. All of it is kept, to tell BTC-USD from BTC-EUR. */
    private static String symbolIn(String name) {
        String undated = DATE.matcher(BOILERPLATE.matcher(name).replaceAll(" ")).replaceAll(" ");
        StringBuilder symbol = new StringBuilder();
        for (Matcher word = WORD.matcher(undated); word.find(); ) {
            if (!NOT_A_SYMBOL.matcher(word.group()).matches()) {
                symbol.append(
                        symbol.isEmpty()
                                ? ""
                                : undated.substring(word.start() - 1, word.start())
                                        .replaceAll("[^._]", "-"));
                symbol.append(word.group());
            } else if (!symbol.isEmpty()
                    && symbol.toString().equals(symbol.toString().toUpperCase(Locale.ROOT))) {
                break;
            }
        }
        return symbol.toString();
    }

    private static Pattern ignoringCase(String regex) {
        return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    }
}
