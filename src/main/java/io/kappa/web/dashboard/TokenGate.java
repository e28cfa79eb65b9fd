package io.kappa.web.dashboard;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.http.UnauthorizedResponse;
import io.kappa.web.page.Assets;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.jspecify.annotations.Nullable;

/** Lets a request through if it has the token, as a bearer header or as the cookie that a login sets. */
final class TokenGate {
    /** The probes, and what the login page needs. None of them says anything of the market or the positions. */
    private static final Set<String> OPEN = Set.of("/health", "/ready", "/login", "/style.css", "/icon.svg");

    private static final String BEARER = "Bearer ";
    private static final String LOGIN_PAGE = Assets.read("/io/kappa/web/dashboard/login.html");

    private final String token;

    /** Made from the token, so that a login outlasts a restart and holds on every worker, and the browser never keeps the token. */
    private final String cookieValue;

    /** A browser sends a host's cookies to all its ports, so services with other tokens need other names. */
    private final String cookieName;

    TokenGate(String token) {
        this.token = token;
        HmacUtils keyed = new HmacUtils(HmacAlgorithms.HMAC_SHA_256, token);
        cookieValue = keyed.hmacHex("value");
        cookieName = "kappa-" + keyed.hmacHex("name").substring(0, 6);
    }

    void addTo(RoutesConfig routes) {
        routes.before(this::admit);
        routes.post("/login", this::logIn);
        routes.get("/login", request -> request.redirect("./"));
    }

    private void admit(Context request) {
        String header = Objects.requireNonNullElse(request.header("Authorization"), "");
        boolean hasHeader = header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                && areSame(header.substring(BEARER.length()).strip(), token);
        if (OPEN.contains(request.path()) || hasHeader || areSame(request.cookie(cookieName), cookieValue)) {
            return;
        }
        request.header("WWW-Authenticate", "Bearer");
        if (!request.path().equals("/")) {
            throw new UnauthorizedResponse(
                    "This needs the token of the setting http-token. Send the header \"Authorization: Bearer TOKEN\", or log in on the first page.");
        }
        showLogin(request, "");
        request.skipRemainingHandlers();
    }

    private void logIn(Context request) {
        if (areSame(request.formParam("token"), token)) {
            // With no path, the cookie holds for the folder of the login, wherever a proxy has put that.
            boolean isSecure = "https".equalsIgnoreCase(request.header("X-Forwarded-Proto"));
            request.header(
                    "Set-Cookie",
                    cookieName + "=" + cookieValue + "; HttpOnly; SameSite=Strict" + (isSecure ? "; Secure" : ""));
            request.redirect("./", HttpStatus.SEE_OTHER);
        } else {
            showLogin(request, "That is not the token.");
        }
    }

    private static void showLogin(Context request, String mistake) {
        request.status(HttpStatus.UNAUTHORIZED)
                .contentType("text/html; charset=utf-8")
                .result(LOGIN_PAGE.replace("{{mistake}}", mistake));
    }

    /** Takes the same time wherever the two differ. */
    private static boolean areSame(@Nullable String given, String secret) {
        return given != null && MessageDigest.isEqual(DigestUtils.sha256(given), DigestUtils.sha256(secret));
    }
}
