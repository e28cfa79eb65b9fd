package io.kappa.connect.socket;

import io.kappa.connect.Secrets;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A WebSocket's address. Any part behind the port may hold a key, so its text ends there. */
public final class Address {
    /** Shorter values in a query are taken for options, such as {@code v=2}. Hiding those would garble every message. */
    private static final int LEAST_QUERY_KEY_CHARS = 8;

    private static final int LEAST_PATH_KEY_CHARS = 16;

    private final String origin;
    private final String path;
    private final String query;
    private final @Nullable String authorization;

    private Address(String origin, String path, String query, @Nullable String authorization) {
        this.origin = origin;
        this.path = path;
        this.query = query;
        this.authorization = authorization;
    }

    /** Adds to the secrets all in it that may be a key. An {@link IllegalArgumentException} does not quote the text. */
    public static Address parse(String text, Secrets secrets) {
        URI uri = wellFormed(text);
        String query = Objects.requireNonNullElse(uri.getRawQuery(), "");
        for (String parameter : query.split("&", -1)) {
            String value = parameter.substring(parameter.indexOf('=') + 1);
            if (value.length() >= LEAST_QUERY_KEY_CHARS
                    || Script.namesAKey(StringUtils.substringBefore(parameter, '='))) {
                secrets.add(URLDecoder.decode(secrets.add(value), StandardCharsets.UTF_8));
            }
        }
        Stream.of(uri.getRawPath().split("/", -1))
                .filter(segment -> segment.length() >= LEAST_PATH_KEY_CHARS)
                .forEach(secrets::add);
        String authorization = null;
        if (uri.getUserInfo() != null) {
            String user = StringUtils.substringBefore(uri.getUserInfo(), ':');
            String password = secrets.add(StringUtils.substringAfter(uri.getUserInfo(), ':'));
            if (password.isEmpty() || user.length() >= LEAST_QUERY_KEY_CHARS) {
                secrets.add(user);
            }
            byte[] login = (user + ":" + password).getBytes(StandardCharsets.UTF_8);
            authorization = "Basic " + secrets.add(Base64.getEncoder().encodeToString(login));
        }
        String origin = uri.getScheme().toLowerCase(Locale.ROOT) + "://" + uri.getHost()
                + (uri.getPort() < 0 ? "" : ":" + uri.getPort());
        return new Address(origin, uri.getRawPath(), query, authorization);
    }

    private static URI wellFormed(String text) {
        try {
            URI uri = new URI(text);
            if (isOne(text) && uri.getHost() != null && uri.getFragment() == null && uri.getPort() <= 65_535) {
                return uri;
            }
        } catch (URISyntaxException e) {
            // Its message quotes the address, key and all.
        }
        throw new IllegalArgumentException(
                "The address must be like wss://HOST:PORT/PATH, with %20 for a space and %23 for a #");
    }

    /** Whether the text is meant as one. */
    public static boolean isOne(String text) {
        return text.matches("(?is)wss?://.*");
    }

    public Address withSegment(String segment) {
        return new Address(origin, path.replaceFirst("/$", "") + "/" + segment, query, authorization);
    }

    public Address withParameter(String name, String encodedValue) {
        return new Address(
                origin, path, (query.isEmpty() ? "" : query + "&") + name + "=" + encodedValue, authorization);
    }

    URI uri() {
        return URI.create(origin + path + (query.isEmpty() ? "" : "?" + query));
    }

    /** The header for the address's user and password, which the JDK's client would ignore. */
    Optional<String> authorization() {
        return Optional.ofNullable(authorization);
    }

    @Override
    public String toString() {
        return origin;
    }
}
