package io.kappa.web.dashboard;

import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import io.kappa.KappaException;
import io.kappa.text.Json;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Serves the dashboard, its API, and {@code /health}, {@code /ready} and {@code /metrics}. It changes nothing. */
public final class WebServer implements AutoCloseable {
    public static final String LOOPBACK = "127.0.0.1";

    private static final int MAX_PORT = 65_535;
    private static final String JSON = "application/json";
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String PROMETHEUS = "text/plain; version=0.0.4; charset=utf-8";
    private static final Pattern LOOPBACK_NAME = Pattern.compile("localhost\\.?|127(\\.\\d{1,3}){3}|\\[[0:]+1]");

    private final Javalin server;
    private final String hostInUrl;
    private final boolean isLoopback;

    private WebServer(Javalin server, String hostInUrl, boolean isLoopback) {
        this.isLoopback = isLoopback;
        this.server = server;
        this.hostInUrl = hostInUrl;
    }

    /** Port 0 picks a free port. With no token, all is open. With no view, there are only the probes and the metrics. */
    public static WebServer start(
            String host,
            int port,
            @Nullable String token,
            @Nullable LiveView view,
            BooleanSupplier healthy,
            BooleanSupplier ready,
            PrometheusMeterRegistry meters) {
        if (port < 0 || port > MAX_PORT) {
            throw new KappaException(
                    "There is no port " + port + ". Give --http-port a number from 0 to " + MAX_PORT + ".");
        }
        InetAddress address = resolve(host);
        Javalin server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.startup.showOldJavalinVersionWarning = false;
            config.http.prefer405over404 = true;
            RoutesConfig routes = config.routes;
            routes.before(WebServer::setHeaders);
            if (address.isLoopbackAddress()) {
                routes.before(request -> refuseForeignHost(request, host));
            }
            if (token != null) {
                new TokenGate(token).addTo(routes);
            }
            routes.exception(HttpResponseException.class, WebServer::answerError);
            if (view != null) {
                Site.files()
                        .forEach((path, file) ->
                                get(routes, path, request -> answer(request, file.contentType(), file.text())));
                new Api(view)
                        .endpoints()
                        .forEach((path, endpoint) -> get(
                                routes, path, request -> answer(request, JSON, Json.write(endpoint.apply(request)))));
            }
            get(routes, "/health", request -> answerProbe(request, healthy, "healthy"));
            get(routes, "/ready", request -> answerProbe(request, ready, "ready"));
            get(routes, "/metrics", request -> answer(request, PROMETHEUS, meters.scrape()));
        });
        listen(server, address, host, port);
        return new WebServer(
                server, address.isAnyLocalAddress() ? LOOPBACK : bracketed(host), address.isLoopbackAddress());
    }

    /** Whether only this machine can reach it. */
    public boolean isLoopback() {
        return isLoopback;
    }

    public int port() {
        return server.port();
    }

    /** The dashboard's address, for a browser on this machine. */
    public String url() {
        return "http://" + hostInUrl + ":" + port() + "/";
    }

    @Override
    public void close() {
        server.stop();
    }

    private static InetAddress resolve(String host) {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new KappaException(
                    "The dashboard cannot listen on \"" + host + "\", as that name is unknown. Use one of"
                            + " this machine's addresses, or 0.0.0.0 for all of them.",
                    e);
        }
    }

    private static void listen(Javalin server, InetAddress address, String host, int port) {
        try {
            server.start(address.getHostAddress(), port);
        } catch (JavalinException e) {
            Throwable cause = e;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new KappaException(
                    "The dashboard cannot listen on " + bracketed(host) + ":" + port + ": " + cause.getMessage()
                            + ". Choose another --http-port (0 picks a free one), on an address of this machine.",
                    e);
        }
    }

    private static String bracketed(String host) {
        return host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    }

    /** Left to itself, Javalin answers HEAD with 200 whatever GET would say, which would fool a health check. */
    private static void get(RoutesConfig routes, String path, Handler handler) {
        routes.get(path, handler);
        routes.head(path, handler);
    }

    private static void setHeaders(Context request) {
        request.header("Cache-Control", "no-store")
                .header("X-Content-Type-Options", "nosniff")
                .header("Content-Security-Policy", "default-src 'self'");
    }

    /** A web page elsewhere could point its own name at 127.0.0.1, and so read the desk's positions. */
    private static void refuseForeignHost(Context request, String ownHost) {
        String name = Objects.requireNonNullElse(request.header("Host"), LOOPBACK)
                .replaceFirst(":\\d*$", "")
                .toLowerCase(Locale.ROOT);
        if (!LOOPBACK_NAME.matcher(name).matches() && !name.equalsIgnoreCase(bracketed(ownHost))) {
            throw new ForbiddenResponse("kappa listens on loopback, so it answers only to localhost and 127.0.0.1."
                    + " Use one of those names, or have it listen on another address.");
        }
    }

    private static void answerProbe(Context request, BooleanSupplier probe, String quality) {
        boolean passed = probe.getAsBoolean();
        request.status(passed ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE);
        answer(request, TEXT, (passed ? quality : "not " + quality) + "\n");
    }

    private static void answerError(HttpResponseException error, Context request) {
        request.status(error.getStatus());
        answer(request, JSON, Json.write(Map.of("error", String.valueOf(error.getMessage()))));
    }

    private static void answer(Context request, String contentType, String body) {
        request.contentType(contentType).result(body.getBytes(StandardCharsets.UTF_8));
    }
}
