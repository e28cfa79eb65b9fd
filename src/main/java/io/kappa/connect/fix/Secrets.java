package io.kappa.connect.fix;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Takes the passwords out of whatever is shown or kept. A counterparty may quote one in any field. */
final class Secrets {
    private static final String MASK = "***";

    /** SecureData, RawData, Password and NewPassword. */
    private static final Pattern SECRET_FIELD = Pattern.compile("(\\x01(?:91|96|554|925)=)[^\\x01]*");

    private final List<String> passwords;

    Secrets(Collection<String> passwords) {
        // The longest goes first, as it may hold a shorter one.
        this.passwords = passwords.stream()
                .filter(password -> !password.isEmpty())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    String hide(String text) {
        String hidden = SECRET_FIELD.matcher(text).replaceAll("$1" + MASK);
        for (String password : passwords) {
            hidden = hidden.replace(password, MASK);
        }
        return hidden;
    }

    /** For a terminal or a log, where a counterparty's control characters must not act. */
    String printable(String text) {
        return hide(text).replace(Fields.SEPARATOR, '|').replaceAll("\\p{Cc}", " ");
    }
}
