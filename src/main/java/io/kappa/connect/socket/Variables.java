package io.kappa.connect.socket;

import io.kappa.KappaException;
import io.kappa.connect.Secrets;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills in each {@code ${NAME}} from the environment, so that keys stay out of files and flags. Each value becomes a secret. */
public record Variables(Map<String, String> environment, Secrets secrets) {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w+)}");

    /** {@code place} is what an error calls the text. */
    public String fillIn(String text, String place, UnaryOperator<String> escape) {
        return REFERENCE.matcher(text).replaceAll(reference -> {
            String value = environment.getOrDefault(reference.group(1), "");
            if (value.isEmpty()) {
                throw new KappaException(place + " uses " + reference.group() + ", which is not set. Export "
                        + reference.group(1) + ", then run again.");
            }
            return Matcher.quoteReplacement(escape.apply(secrets.add(value)));
        });
    }

    @Override
    public String toString() {
        return "the environment";
    }
}
