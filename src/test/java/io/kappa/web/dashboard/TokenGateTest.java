package io.kappa.web.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.web.SampleOutputs;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenGateTest {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    @AutoClose
    private static final WebServer SERVER = WebServer.start(
            WebServer.LOOPBACK,
            0,
            "s3cret",
            new LiveView(SampleOutputs.SETTINGS),
            () -> true,
            () -> true,
            new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));

    private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    private static HttpRequest.Builder to(String path) {
        return HttpRequest.newBuilder(URI.create(SERVER.url() + path));
    }

    private static HttpResponse<String> logIn(String token) throws Exception {
        return send(to("login")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("token=" + token)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "api/instruments", "api/instruments/", "app.js", "metrics"})
    void itTakesTheTokenOrItsCookieAndNothingElse(String path) throws Exception {
        String cookie = logIn("s3cret").headers().firstValue("Set-Cookie").orElseThrow();
        String nameAndValue = cookie.substring(0, cookie.indexOf(';'));

        assertThat(cookie).contains("HttpOnly", "SameSite=Strict").doesNotContain("s3cret");
        assertThat(send(to(path)).statusCode()).isEqualTo(401);
        assertThat(send(to(path).header("Authorization", "Bearer s3cre")).statusCode())
                .isEqualTo(401);
        assertThat(send(to(path).header("Cookie", nameAndValue + "0")).statusCode())
                .isEqualTo(401);
        assertThat(send(to(path).header("Authorization", "bearer s3cret")).statusCode())
                .isEqualTo(200);
        assertThat(send(to(path).header("Cookie", nameAndValue)).statusCode()).isEqualTo(200);
    }

    @Test
    void probesStayOpenAndAWrongLoginSetsNothing() throws Exception {
        assertThat(send(to("health")).statusCode()).isEqualTo(200);
        assertThat(send(to("ready")).statusCode()).isEqualTo(200);
        assertThat(logIn("wrong").statusCode()).isEqualTo(401);
        assertThat(logIn("wrong").headers().firstValue("Set-Cookie")).isEmpty();
    }
}
