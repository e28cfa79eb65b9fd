package io.kappa.testing;

import static io.kappa.testing.LoopbackSocket.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/** Writes messages in Deribit's forms. An option's name is COIN-DAYS-STRIKE-TYPE, with its expiry in days since 1970. */
public final class DeribitMock {
    private DeribitMock() {}

    /** Grants every channel that the request asks for. */
    public static String granting(JsonNode request) {
        JsonNode channels = request.at("/params/channels");
        return answer(request, channels.isArray() ? channels.toString() : "\"ok\"");
    }

    public static String listing(JsonNode request, List<String> options) {
        return answer(
                request, options.stream().map(DeribitMock::instrument).collect(Collectors.joining(",", "[", "]")));
    }

    private static String answer(JsonNode request, String result) {
        return json("{'jsonrpc':'2.0','id':" + request.get("id") + ",'result':" + result + "}");
    }

    private static String instrument(String name) {
        return "{'kind':'option','instrument_name':'" + name + "','strike':" + strike(name) + ",'option_type':'"
                + (name.endsWith("C") ? "call" : "put") + "','contract_size':1.0,'expiration_timestamp':"
                + expiry(name).toEpochMilli() + "}";
    }

    public static double strike(String option) {
        return Double.parseDouble(option.split("-", -1)[2]);
    }

    public static Instant expiry(String option) {
        return Instant.EPOCH.plus(
                Duration.ofDays(Long.parseLong(option.split("-", -1)[1])).plusHours(8));
    }

    public static String index(Instant time, double price) {
        return data("deribit_price_index.btc_usd", time, "'price':" + price);
    }

    public static String ticker(String option, Instant time, double bidCoins, double askCoins) {
        return data(
                "ticker." + option + ".100ms",
                time,
                "'instrument_name':'" + option + "','best_bid_price':" + bidCoins + ",'best_ask_price':" + askCoins);
    }

    private static String data(String channel, Instant time, String fields) {
        return json("{'method':'subscription','params':{'channel':'" + channel + "','data':{'timestamp':"
                + time.toEpochMilli() + "," + fields + "}}}");
    }
}
