package io.kappa.tickfile.table;

/** How a file sets its cells apart. Where several fit a file equally well, the earlier is the likelier. */
public enum Dialect {
    PARQUET("Parquet", ' '),
    JSON("JSON Lines", '{'),
    TAB("tab-separated", '\t'),
    SEMICOLON("semicolon-separated", ';'),
    PIPE("pipe-separated", '|'),
    COMMA("comma-separated", ','),
    /** Spaces too, but a cell is known by where it stands. */
    ALIGNED("space-aligned", ' '),
    SPACE("space-separated", ' ');

    private final String description;
    private final char mark;

    Dialect(String description, char mark) {
        this.description = description;
        this.mark = mark;
    }

    String description() {
        return description;
    }

    /** Whether the columns have their names without a header. */
    public boolean hasKeys() {
        return this == JSON || this == PARQUET;
    }

    /** Whether this line could be a row of two or more cells. */
    boolean couldSplit(String untrimmed) {
        String line = untrimmed.trim();
        return switch (this) {
            case JSON -> line.startsWith("{") || (line.startsWith("[") && line.contains(","));
            case SPACE -> line.indexOf(' ') >= 0 || line.indexOf('\t') >= 0;
            default -> line.indexOf(mark) >= 0;
        };
    }

    char mark() {
        return mark;
    }
}
