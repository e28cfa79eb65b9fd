package io.kappa.cli;

import static io.kappa.cli.DirectReplay.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Replays ten minutes in which the price climbs by a cent each minute, from 100. */
class FillsReplayTest {
    private static final String HEADER = "time,id,contractId,quantity,price,fee\n";

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Object[] replay(Object... more) throws IOException {
        Path ticks = write(
                "ticks.csv",
                IntStream.rangeClosed(0, 10)
                        .mapToObj(minute -> "XYZ,2026-03-02 10:%02d:00,100.%02d\n".formatted(minute, minute))
                        .collect(Collectors.joining("", "symbol,time,price\n", "")));
        return ArrayUtils.addAll(
                new Object[] {"replay", ticks, "--direct", "--starting-sigma=30%", "--out", folder}, more);
    }

    private List<JsonNode> read(String topic) throws IOException {
        return JsonLines.parse(Files.readString(folder.resolve(topic + ".jsonl")));
    }

    private JsonNode last(String topic) throws IOException {
        List<JsonNode> all = read(topic);
        return all.get(all.size() - 1);
    }

    @Test
    void correctionsAndBustsLeaveTheGainOfTheTradesThatStand() throws IOException {
        Path fills = write("fills.csv", HEADER + """
                2026-03-02 10:05,A,,100,100.05,1
                2026-03-02 10:06,B,,-40,100.06,1
                2026-03-02 10:02,A,,300,100.02,2
                2026-03-02 10:07,C,,ten,100.07,
                2026-03-02 10:06,B,,0,,
                """);

        CommandRun run = succeed(replay("--fills", fills));

        assertThat(last("portfolios").get("gain").asDouble()).isCloseTo(300 * 0.08 - 2, within(1e-9));
        assertThat(run.out()).containsPattern("XYZ +0 +300 +30030.00 +22.00 +300 ");
        assertThat(read("rejects")).singleElement().satisfies(reject -> {
            assertThat(reject.get("reason").asText()).isEqualTo("INVALID_FILL");
            assertThat(reject.get("offset").asInt()).isEqualTo(5);
        });
    }

    @Test
    void theSharesOfABrokersExportAreHeldBeforeTheFirstOrder() throws IOException {
        Path export = write("export.csv", "Symbol,Quantity\nXYZ 20MAR26 100 C,-10\nXYZ,200\nABC,50\n");

        CommandRun run = succeed(replay("--contracts", export, "--hedging=book", "--order-fills=reported"));

        assertThat(read("orders").stream().flatMap(orders -> orders.findValues("held").stream()))
                .isNotEmpty()
                .allMatch(held -> held.asDouble() == 200);
        assertThat(run.err())
                .contains("count in the portfolio", "the shares of ABC are left out")
                .doesNotContain("0 hedge signals");
        assertThat(run.out())
                .contains("This one stands", last("orders").findValue("reason").asText());
    }

    @Test
    void assumedOrdersAreSummedUp() throws IOException {
        Path contracts =
                write("book.csv", "id,underlying,type,strike,expiry,position\nC,XYZ,call,100,2026-03-20,-1000\n");

        CommandRun run = succeed(replay("--contracts", contracts, "--preset=desk"));

        long orders = read("orders").stream()
                .filter(record -> !record.get("legs").isEmpty())
                .count();
        assertThat(run.out())
                .containsPattern("XYZ: " + orders + " orders?, assumed filled, with 0 option trades and " + orders
                        + " share trade");
    }

    @Test
    void noOutputReplacesTheFillsFile() throws IOException {
        Path fills = write("orders.csv", HEADER);

        assertThat(CommandRun.kappa(replay("--fills", fills, "--out-format=csv"))
                        .err())
                .contains("would overwrite", "--fills");
        assertThat(fills).hasContent(HEADER);
    }
}
