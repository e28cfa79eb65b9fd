package io.kappa.connect.socket;

import io.kappa.KappaException;
import io.kappa.connect.Secrets;
import java.io.IOException;
import java.net.ConnectException;
import java.net.http.HttpTimeoutException;
import java.net.http.WebSocketHandshakeException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Says why a connection failed, and whether trying again can help. */
final class Handshake {
    /** A timeout, Binance's ban for a while, too early, and too many requests. */
    private static final Set<Integer> PASSING_STATUSES = Set.of(408, 418, 425, 429);

    private Handshake() {}

    /**
     * Gives an {@link IOException} where the trouble may pass, and a {@link KappaException} where the user must act. Neither
     * has the failure as its cause, since that may quote the address.
     */
    static Exception explain(Throwable failure, String sourceName, Secrets secrets) {
        WebSocketHandshakeException refusal =
                ExceptionUtils.throwableOfType(failure, WebSocketHandshakeException.class);
        if (refusal != null) {
            return ofStatus(refusal, sourceName, secrets);
        }
        Throwable root = ExceptionUtils.getRootCause(failure);
        String cause = secrets.show(
                Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName()));
        if (has(failure, CertificateException.class)) {
            return new KappaException(sourceName + " has a certificate that is not trusted: " + cause
                    + ". Check the address, or name a trust store with JAVA_OPTS=-Djavax.net.ssl.trustStore=FILE.");
        }
        if (has(failure, UnresolvedAddressException.class)) {
            return new IOException("its host name is unknown");
        }
        if (has(failure, HttpTimeoutException.class)) {
            return new IOException("it did not answer in time");
        }
        return new IOException(has(failure, ConnectException.class) ? "it takes no connections" : cause);
    }

    private static Exception ofStatus(WebSocketHandshakeException refusal, String sourceName, Secrets secrets) {
        int status = refusal.getResponse().statusCode();
        String body = refusal.getResponse().body() instanceof String text
                        && !text.stripLeading().startsWith("<")
                ? secrets.show(text.strip())
                : "";
        String answer = "HTTP " + status + (body.isEmpty() ? "" : " (" + body + ")");
        if (status >= 500 || PASSING_STATUSES.contains(status)) {
            return new IOException("it answered " + answer);
        }
        return new KappaException(sourceName + " refused the connection with " + answer + ". "
                + switch (status) {
                    case 401 -> "The key is missing or wrong. Check it, then run again.";
                    case 403 -> "Access is forbidden. Check the key and what it is entitled to.";
                    case 404 -> "It has no such path. Check the address.";
                    case 451 -> "It does not serve this country. Give another of its addresses.";
                    default -> "Check that the address is a WebSocket's.";
                });
    }

    private static boolean has(Throwable failure, Class<? extends Throwable> kind) {
        return ExceptionUtils.indexOfType(failure, kind) >= 0;
    }
}
