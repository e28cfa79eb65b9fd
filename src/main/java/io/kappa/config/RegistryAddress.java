package io.kappa.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a schema registry is, and who kappa is there.
 *
 * @param url safe to show: it holds no user info, and does not end in a slash
 * @param userInfo {@code USER:PASSWORD}, for basic authentication
 */
public record RegistryAddress(String url, Optional<Secret> userInfo) {
    private static final String EXPECTED = "one URL, such as http://localhost:8081, whose host name has no underscore";

    /** User info runs to the last "@", since people paste passwords that hold "/" or "@" as they are. */
    private static final Pattern PARTS = Pattern.compile("(?i)(https?://)(?:(.*)@)?([^@?#,]*?)/*");

    /** Reads an HTTP or HTTPS URL. Anything else throws a {@link MalformedTextException}. */
    public static RegistryAddress parse(String text) {
        Matcher parts = PARTS.matcher(text.strip());
        Values.require(parts.matches(), EXPECTED);
        String url = parts.group(1).toLowerCase(Locale.ROOT) + parts.group(3);
        Values.require(hasHostAndPort(url), EXPECTED);
        return new RegistryAddress(
                url, Optional.ofNullable(parts.group(2)).map(info -> new Secret(percentDecoded(info))));
    }

    RegistryAddress withUserInfo(Secret other) {
        return new RegistryAddress(url, Optional.of(other));
    }

    private static boolean hasHostAndPort(String url) {
        try {
            URI uri = new URI(url);
            return uri.getHost() != null && uri.getPort() <= 65_535;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** A plus sign, or a percent sign that starts no escape, stands for itself. */
    private static String percentDecoded(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }
}
