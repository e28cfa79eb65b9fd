package io.kappa.connect.fix;

import io.kappa.connect.SourceRequest;
import java.util.function.Function;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.mina.core.buffer.IoBuffer;
import org.apache.mina.core.filterchain.IoFilterAdapter;
import org.apache.mina.core.filterchain.IoFilterChain;
import org.apache.mina.core.filterchain.IoFilterChainBuilder;
import org.apache.mina.core.session.IoSession;
import org.jspecify.annotations.Nullable;
import quickfix.MessageUtils;
import quickfix.Session;
import quickfix.SessionID;
import quickfix.mina.SessionConnector;
import quickfix.mina.message.FIXProtocolCodecFactory;

/** Does two things that QuickFIX/J does not: it limits a message's size, and checks its checksum without a dictionary. */
final class MessageGuard implements IoFilterChainBuilder {
    private static final int CHECKSUM_LENGTH = "10=000|".length();

    private final Function<SessionID, FixSession> sessions;

    MessageGuard(Function<SessionID, FixSession> sessions) {
        this.sessions = sessions;
    }

    @Override
    public void buildFilterChain(IoFilterChain chain) {
        SizeLimit limit = new SizeLimit();
        chain.addBefore(FIXProtocolCodecFactory.FILTER_NAME, "size", limit);
        chain.addAfter(FIXProtocolCodecFactory.FILTER_NAME, "checksum", new IoFilterAdapter() {
            @Override
            public void messageReceived(NextFilter next, IoSession connection, Object message) {
                limit.bytesSinceMessage = 0;
                String text = (String) message;
                Session session = sessionOf(connection);
                if (session == null || !session.isValidateChecksum() || hasRightChecksum(text)) {
                    next.messageReceived(connection, message);
                } else {
                    // The session then finds a gap in the numbering, and asks for the message again.
                    sessions.apply(session.getSessionID()).onGarbled(text);
                }
            }
        });
    }

    private static boolean hasRightChecksum(String message) {
        String stated = message.substring(message.length() - CHECKSUM_LENGTH + "10=".length(), message.length() - 1);
        return NumberUtils.toInt(stated, -1) == MessageUtils.checksum(message);
    }

    private static @Nullable Session sessionOf(IoSession connection) {
        return (Session) connection.getAttribute(SessionConnector.QF_SESSION);
    }

    /** Stands before the decoder, which would otherwise gather a message of any size. */
    private final class SizeLimit extends IoFilterAdapter {
        private long bytesSinceMessage;

        @Override
        public void messageReceived(NextFilter next, IoSession connection, Object bytes) {
            if (bytesSinceMessage > SourceRequest.MAX_MESSAGE_BYTES) {
                return;
            }
            bytesSinceMessage += ((IoBuffer) bytes).remaining();
            if (bytesSinceMessage <= SourceRequest.MAX_MESSAGE_BYTES) {
                next.messageReceived(connection, bytes);
                return;
            }
            Session session = sessionOf(connection);
            if (session != null) {
                sessions.apply(session.getSessionID()).onOversized();
            }
            connection.closeNow();
        }
    }
}
