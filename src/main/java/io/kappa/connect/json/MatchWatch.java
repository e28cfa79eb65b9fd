package io.kappa.connect.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.connect.Intake;
import io.kappa.connect.Secrets;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells the user when a source that is connected brings no prices, which a wrong pointer or symbol would cause in silence. */
public final class MatchWatch {
    /** How long prices may take to come. */
    public static final Duration PATIENCE = Duration.ofSeconds(10);

    /** A market may pause, so a source that has worked is given this many times as long. */
    private static final int LATER_PATIENCES = 30;

    private final String sourceName;
    private final Set<String> awaited;
    private final Secrets secrets;
    private final String remedy;
    private @Nullable JsonNode lastPassedOver;
    private long passedOver;
    private boolean hasEverMatched;
    private boolean hasNewMatch;
    private boolean hasTold;
    private Duration watched = Duration.ZERO;
    private Duration unmatched = Duration.ZERO;

    MatchWatch(String sourceName, Collection<String> awaited, Secrets secrets, String remedy) {
        this.sourceName = sourceName;
        this.awaited = new LinkedHashSet<>(awaited);
        this.secrets = secrets;
        this.remedy = remedy;
    }

    void matched(String symbol) {
        hasEverMatched = true;
        hasNewMatch = true;
        passedOver = 0;
        awaited.remove(symbol);
    }

    void passedOver(JsonNode message) {
        lastPassedOver = message;
        passedOver++;
    }

    public boolean hasEverMatched() {
        return hasEverMatched;
    }

    /** The last message that gave no price, fit to be shown. */
    public Optional<String> lastPassedOver() {
        return Optional.ofNullable(lastPassedOver).map(message -> secrets.show(message.toString()));
    }

    /** Call it often while the source is connected, with the time since the last call. */
    public void advance(Duration elapsed, Intake intake) {
        watched = watched.plus(elapsed);
        unmatched = hasNewMatch ? Duration.ZERO : unmatched.plus(elapsed);
        hasTold &= !hasNewMatch;
        hasNewMatch = false;
        Duration patience = PATIENCE.multipliedBy(hasEverMatched ? LATER_PATIENCES : 1);
        if (!hasTold && unmatched.compareTo(patience) >= 0 && (passedOver > 0 || !hasEverMatched)) {
            hasTold = true;
            intake.note(sourceName + " has brought no price for " + patience.toSeconds() + " s. "
                    + (passedOver == 0
                            ? "Check the symbols and the subscription, unless the market is closed."
                            : Numbers.count(passedOver, "message") + " had none, the last being "
                                    + lastPassedOver().orElseThrow() + ". " + remedy));
        }
        if (hasEverMatched && !awaited.isEmpty() && watched.compareTo(PATIENCE.multipliedBy(3)) >= 0) {
            intake.note(sourceName + " has brought no price of " + Words.some(awaited)
                    + " yet. Check the spelling in --symbols, unless trading is slow.");
            awaited.clear();
        }
    }
}
