package io.kappa.tickfile.source;

import io.kappa.KappaException;

/**
 * A cell that is not empty, but has no value that kappa can read. It travels as a text that says so and names its
 * place. It thus stops a file only if it is needed, and never passes for an empty cell, which would take a default.
 */
public enum UnreadableCell {
    UNSAVED_FORMULA(
            "the formula has no saved value",
            "Open the workbook in a spreadsheet program and save it, or write the value in the formula's place."),
    RAW_BYTES(
            "the value is raw bytes",
            "Only the program that wrote them knows what they mean, so export the column from it as numbers or text.");

    private final String cause;
    private final String remedy;
    private final String prefix;

    UnreadableCell(String cause, String remedy) {
        this.cause = cause;
        this.remedy = remedy;
        prefix = "[" + cause + "] ";
    }

    /** The text that stands for such a cell. The place starts with the file's name. */
    public String at(String place) {
        return prefix + place;
    }

    /** Throws a {@link KappaException} if this text stands for an unreadable cell. */
    public static void refuse(String text) {
        if (!text.startsWith("[")) {
            return;
        }
        for (UnreadableCell kind : values()) {
            if (text.startsWith(kind.prefix)) {
                throw new KappaException(text.substring(kind.prefix.length()) + ": " + kind.cause + ". " + kind.remedy);
            }
        }
    }
}
