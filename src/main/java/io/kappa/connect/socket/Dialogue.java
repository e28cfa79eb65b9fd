package io.kappa.connect.socket;

import com.fasterxml.jackson.databind.JsonNode;

/** What kappa says on a socket, and how it answers. The calls never overlap. */
public interface Dialogue {
    /** Starts a connection. Whatever was known of the last one no longer holds. */
    void opened(Line line);

    /** Takes a message that holds no tick or quote. */
    default void heard(JsonNode message, Line line) {}

    /** Takes the server's closing words. Unless it {@link Line#refuse refuses} here, the source connects again. */
    default void closed(int code, String reason, Line line) {}
}
