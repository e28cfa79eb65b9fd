package io.kappa.tickfile.layout;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.table.Cells;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The words and letters that vendors write in the cells of an {@link OptionColumn}, as {@link Cells#key} leaves them. */
public final class OptionWords {
    private static final Set<String> CALL = Set.of("call", "calls", "c", "ce", "ca");
    private static final Set<String> PUT = Set.of("put", "puts", "p", "pe", "pa");
    private static final Set<String> EUROPEAN = Set.of("european", "euro", "eu", "e");
    private static final Set<String> AMERICAN = Set.of("american", "amer", "a");
    private static final Set<String> SHORT = Set.of("short", "s", "sell", "sold", "written");
    private static final Set<String> LONG = Set.of("long", "l", "b", "buy", "bought");
    private static final Set<String> SHARES =
            Set.of("stk", "stock", "stocks", "equity", "equities", "share", "shares", "etf", "etfsclosedendfunds");
    private static final Set<String> OPTIONS =
            Set.of("opt", "option", "options", "equityoption", "indexoption", "equityandindexoptions");
    private static final Set<String> FUTURES_OPTIONS =
            Set.of("fop", "futureoption", "futuresoption", "optionsonfutures");
    private static final Set<String> OTHER_ASSETS = Set.of(
            "fut",
            "future",
            "futures",
            "bond",
            "bonds",
            "fund",
            "mutualfund",
            "fixedincome",
            "forex",
            "cfd",
            "war",
            "crypto",
            "cryptocurrency",
            "cashandmoneymarket");

    /** What a position is in. */
    public enum Asset {
        SHARES,
        OPTION,
        OPTION_ON_FUTURE,
        OTHER
    }

    private OptionWords() {}

    public static Optional<OptionType> type(String text) {
        return meaning(text, Map.of(CALL, OptionType.CALL, PUT, OptionType.PUT));
    }

    /** Throws an {@link IllegalArgumentException} that names the choices. */
    public static ExerciseStyle style(String column, String text) {
        return meaning(text, Map.of(EUROPEAN, ExerciseStyle.EUROPEAN, AMERICAN, ExerciseStyle.AMERICAN))
                .orElseGet(() -> Checks.oneOf(column, text, ExerciseStyle.values()));
    }

    /** -1 for short, and 1 for long. */
    public static Optional<Integer> sign(String text) {
        return meaning(text, Map.of(SHORT, -1, LONG, 1));
    }

    public static Optional<Asset> asset(String text) {
        return meaning(
                text,
                Map.of(
                        SHARES,
                        Asset.SHARES,
                        OPTIONS,
                        Asset.OPTION,
                        FUTURES_OPTIONS,
                        Asset.OPTION_ON_FUTURE,
                        OTHER_ASSETS,
                        Asset.OTHER));
    }

    private static <T> Optional<T> meaning(String text, Map<Set<String>, T> byWords) {
        String key = Cells.key(text);
        return byWords.entrySet().stream()
                .filter(words -> words.getKey().contains(key))
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
