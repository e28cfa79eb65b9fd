package io.kappa.connect.fix;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import quickfix.InvalidMessage;
import quickfix.Message;

/** The failures that would take seconds to bring about over a connection. */
class FixSessionTest {
    @TempDir
    Path folder;

    private Offline feed;

    @BeforeEach
    void start() throws IOException {
        feed = new Offline(folder, "", null, "A");
    }

    private void send(String text) throws InvalidMessage {
        feed.session.beforeSending(new Message(("8=FIX.4.4|9=0|" + text + "|10=000|").replace('|', '\001'), false));
    }

    private String failure() {
        assertThat(feed.failures).hasSize(1);
        return feed.failures.get(0).getMessage();
    }

    @ParameterizedTest
    @ValueSource(strings = {"35=Y|262=A", "35=3|45=2", "35=j|379=A", "35=j|45=2|372=V"})
    void aRefusedSubscriptionIsFinal(String refusal) throws InvalidMessage {
        feed.session.onLogon();
        send("35=V|34=2|262=A");

        feed.read(
                "35=3|45=9|58=Of another message",
                refusal + "|43=Y|58=Of an earlier connection",
                refusal + "|58=Not entitled");

        assertThat(failure())
                .contains("session.cfg:1: FIX.4.4:DESK->VENUE: the subscription to A was refused: \"Not entitled\".");
    }

    @Test
    void threeUnansweredLogonsAreFinal() {
        feed.session.onDisconnected("closed");
        feed.session.onDisconnected("closed");
        assertThat(feed.failures).isEmpty();

        feed.session.onDisconnected("closed");

        assertThat(failure()).contains("3 logons in a row got no answer");
    }

    @Test
    void aSessionThatHasWorkedIsTriedForEver() {
        feed.session.onLogon();
        feed.read("35=5|58=Maintenance");
        for (int i = 0; i < 10; i++) {
            feed.session.onDisconnected("closed");
        }

        assertThat(feed.failures).isEmpty();
    }

    @Test
    void aCounterpartyThatHasStartedItsNumbersAgainIsFinal() throws InvalidMessage {
        send("35=5|58=MsgSeqNum too low, expecting 9 but received 1");

        assertThat(failure()).contains("expecting 9 but received 1", "session.cfg.store", "StartTime and EndTime");
    }
}
