package io.kappa.connect.fix;

import io.kappa.connect.Secrets;
import java.util.Collection;
import java.util.regex.Pattern;

/** Takes the passwords out of whatever is shown or kept. A counterparty may quote one in any field. */
final class Passwords {

    /** SecureData, RawData, Password and NewPassword. */
    private static final Pattern SECRET_FIELD = Pattern.compile("(\\x01(?:91|96|554|925)=)[^\\x01]*");

    private final Secrets secrets = new Secrets();

    Passwords(Collection<String> passwords) {
        passwords.forEach(secrets::add);
    }

    String hide(String text) {
        return secrets.hide(SECRET_FIELD.matcher(text).replaceAll("$1" + Secrets.HIDDEN));
    }

    /** For a terminal or a log, where a counterparty's control characters must not act. */
    String printable(String text) {
        return hide(text).replace(Fields.SEPARATOR, '|').replaceAll("\\p{Cc}", " ");
    }
}
