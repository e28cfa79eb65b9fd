package io.kappa.streams.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;

/**
 * One HTTP response from the registry. A body that is not JSON, such as a proxy's error page, is read as having no
 * fields.
 */
record RegistryResponse(int status, JsonNode body) {
    static final int NO_SUCH_SUBJECT = 40401;
    static final int NO_SUCH_VERSION = 40402;
    static final int NO_SUCH_SCHEMA = 40403;

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int MAX_MESSAGE_LENGTH = 400;

    static RegistryResponse of(int status, byte[] body) {
        try {
            return new RegistryResponse(status, JSON.readTree(body));
        } catch (IOException e) {
            return new RegistryResponse(status, MissingNode.getInstance());
        }
    }

    boolean isSuccess() {
        return status / 100 == 2;
    }

    boolean isOutage() {
        return status >= 500 || status == 408 || status == 429;
    }

    /**
     * Whether this is a 404 with this error code of the registry's. A 404 without one comes from a wrong URL, and says
     * nothing about a schema.
     */
    boolean isNotFound(int notFoundCode) {
        return status == 404 && body.path("error_code").asInt() == notFoundCode;
    }

    /** The registry's explanation, on one short line. */
    String message() {
        String message = body.path("message").asText("it gives no reason").replaceAll("\\p{Cntrl}+", " ");
        return message.length() > MAX_MESSAGE_LENGTH ? message.substring(0, MAX_MESSAGE_LENGTH) + "..." : message;
    }
}
