package io.kappa.connect.fix;

import org.apache.commons.lang3.StringUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import quickfix.Log;

/** Logs a session without its passwords. Its events are also the only place where QuickFIX/J says why a connection ended. */
final class SessionLog implements Log {
    private static final Logger LOG = LoggerFactory.getLogger(SessionLog.class);
    private static final String DISCONNECTING = "Disconnecting: ";
    private static final String CONNECTING = " during connection to ";

    private final FixSession session;
    private final Passwords secrets;

    SessionLog(FixSession session, Passwords secrets) {
        this.session = session;
        this.secrets = secrets;
    }

    @Override
    public void onIncoming(String message) {
        logMessage("from", message);
    }

    @Override
    public void onOutgoing(String message) {
        logMessage("to", message);
    }

    private void logMessage(String direction, String message) {
        if (LOG.isDebugEnabled()) {
            LOG.debug("{} {}: {}", direction, session.name(), secrets.printable(message));
        }
    }

    @Override
    public void onEvent(String text) {
        if (LOG.isInfoEnabled()) {
            LOG.info("{}: {}", session.name(), secrets.printable(text));
        }
        interpret(text);
    }

    @Override
    public void onErrorEvent(String text) {
        LOG.warn("{}: {}", session.name(), secrets.printable(text));
        if (text.startsWith("Invalid message: ")) {
            session.onGarbled(text);
        }
        interpret(text);
    }

    private void interpret(String text) {
        if (text.startsWith(DISCONNECTING)) {
            String reason = withoutClassNames(text.substring(DISCONNECTING.length()));
            session.onDisconnected(reason.contains("END_OF_STREAM") ? "the connection was closed" : reason);
        } else if (text.contains(CONNECTING)) {
            String firstLine = text.lines().findFirst().orElse("");
            session.onUnreachable(withoutClassNames(StringUtils.substringAfter(firstLine, CONNECTING)));
        }
    }

    private static String withoutClassNames(String text) {
        return text.replaceAll("(\\w+\\.)+\\w+Exception: |/?<unresolved>", "");
    }

    @Override
    public void clear() {
        // Nothing is kept.
    }
}
