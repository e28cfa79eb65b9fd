package io.kappa.connect.socket.venues;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.config.Settings;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.socket.Address;
import io.kappa.connect.socket.Dialogue;
import io.kappa.connect.socket.Line;
import io.kappa.connect.socket.Variables;
import io.kappa.pipeline.Contract;
import io.kappa.testing.DeribitMock;
import io.kappa.testing.JsonLines;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The dialogue alone, on a line whose time the test moves. */
class DeribitTest implements Line {
    private final Deque<JsonNode> requests = new ArrayDeque<>();
    private final Map<Duration, Runnable> timers = new HashMap<>();
    private final List<String> listed = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Dialogue deribit = Deribit.endpoints(new VenueRequest(
                    new SourceRequest(List.of("BTC"), null, Settings.of(), notes::add),
                    Address.parse("ws://127.0.0.1:1", new Secrets()),
                    new Variables(Map.of(), new Secrets())))
            .get(0)
            .dialogue();

    private static List<String> options(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(strike -> "BTC-21000-" + strike + "-C")
                .toList();
    }

    private void hear(String message) {
        deribit.heard(JsonLines.parse(message).get(0), this);
    }

    /** Answers all that is asked, and gives the number of channels in each subscription. */
    private List<Integer> answer(List<String> options) {
        List<Integer> sizes = new ArrayList<>();
        while (!requests.isEmpty()) {
            JsonNode request = requests.remove();
            if (request.path("params").has("channels")) {
                sizes.add(request.at("/params/channels").size());
            }
            hear(
                    request.path("params").has("currency")
                            ? DeribitMock.listing(request, options)
                            : DeribitMock.granting(request));
        }
        return sizes;
    }

    private void pass(Duration delay) {
        timers.remove(delay).run();
    }

    @Test
    void subscribesInPacedChunksAndLaterOnlyToNewOptions() {
        deribit.opened(this);
        assertThat(answer(options(130))).containsExactly(1, 100);
        pass(Duration.ofMillis(400));
        assertThat(answer(options(130))).containsExactly(30);
        pass(Duration.ofMillis(400));
        assertThat(requests).isEmpty();

        pass(Duration.ofMinutes(5));
        assertThat(answer(options(132))).containsExactly(2);
        assertThat(listed).isEqualTo(options(132));

        deribit.opened(this);
        assertThat(answer(options(7))).containsExactly(1, 7);
        assertThat(notes).isEmpty();
    }

    @Test
    void asksForHeartbeatsAndAnswersThem() {
        deribit.opened(this);
        assertThat(requests.element().toString()).contains("public/set_heartbeat", "\"interval\":10");
        hear("{\"params\":{\"type\":\"test_request\"},\"method\":\"heartbeat\"}");
        assertThat(requests.getLast().path("method").asText()).isEqualTo("public/test");
    }

    @Test
    void anOptionThatCannotBeUsedCostsOnlyItself() {
        deribit.opened(this);
        answer(List.of("BTC-21000-0-C", "BTC_USDC-21000-5-C", "BTC-21000-5-P"));
        assertThat(listed).containsExactly("BTC-21000-5-P");
        assertThat(notes).singleElement().asString().startsWith("BTC-21000-0-C is left out: strike must be positive");
    }

    @Override
    public void send(String message) {
        requests.addAll(JsonLines.parse(message));
    }

    @Override
    public void after(Duration delay, Runnable action) {
        timers.put(delay, action);
    }

    @Override
    public void ready() {}

    @Override
    public boolean hasBeenReady() {
        return false;
    }

    @Override
    public boolean hasWorked() {
        return false;
    }

    @Override
    public void list(List<Contract> contracts) {
        listed.clear();
        contracts.forEach(contract -> listed.add(contract.id()));
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }

    @Override
    public void drop(String cause) {
        throw new AssertionError(cause);
    }

    @Override
    public void refuse(String what, String cause, String remedy) {
        throw new AssertionError(cause);
    }
}
