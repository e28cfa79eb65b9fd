package io.kappa.tickfile.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns the rows that lie in lists inside JSON objects into JSON Lines. Such a list is one whose first item has a time.
 * Each row gets the symbol that the object around it names.
 */
final class JsonLists extends Reader {
    private static final int MAX_DEPTH = 100;
    private static final int MAX_ROW_CHARS = 1_000_000;

    /** So many wait for a symbol that follows their list. */
    private static final int MOST_HELD_CHARS = 4_000_000;

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxStringLength(MAX_ROW_CHARS)
                    .build())
            .build();
    private static final Pattern TIMED =
            Pattern.compile("(?i)^\\[\"?(\\d{9}|\\d{4}-\\d)|\"([^\"]*(time|date|expir)[^\"]*|ts?|ts_\\w+|dt|at)\":");
    private static final Pattern SYMBOL_KEY = Pattern.compile("(?i)symbol|ticker|instrument|pair|name");
    private static final Pattern TICKER = Pattern.compile("[A-Z0-9^][A-Z0-9./:=_-]*");

    private final JsonParser parser;
    private final List<String> held = new ArrayList<>();
    private int heldChars;
    private String symbol = "";
    private String listSymbol = "";
    private boolean isInRows;
    private Reader ready = Reader.nullReader();

    JsonLists(Reader json) throws IOException {
        parser = JSON.createParser(json);
    }

    /** Whether the text starts with an object that has such a list. */
    static boolean liesIn(String start) {
        String text = start.replace("\uFEFF", "").stripLeading();
        if (!text.startsWith("{")) {
            return false;
        }
        try (JsonLists lists = new JsonLists(new StringReader(text))) {
            while (lists.step() && !lists.parser.getParsingContext().inRoot()) {
                if (lists.isInRows) {
                    return true;
                }
            }
            return false;
        } catch (IOException e) {
            return false;
        }
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = ready.read(into, offset, length);
        while (count < 0 && refill()) {
            count = ready.read(into, offset, length);
        }
        return count;
    }

    private boolean refill() throws IOException {
        boolean hasMore;
        do {
            hasMore = step();
        } while (hasMore
                && heldChars < MOST_HELD_CHARS
                && !parser.getParsingContext().inRoot()
                && !(heldChars > 0 && !listSymbol.isEmpty()));
        String name = symbol.isEmpty() ? listSymbol : symbol;
        String quoted = '"' + new String(JsonStringEncoder.getInstance().quoteAsString(name)) + "\",";
        ready = new StringReader(held.stream()
                .map(row -> (name.isEmpty()
                                ? row
                                : row.charAt(0) + (row.startsWith("{") ? "\"name\":" : "") + quoted + row.substring(1))
                        + "\n")
                .collect(Collectors.joining()));
        held.clear();
        heldChars = 0;
        symbol = parser.getParsingContext().inRoot() ? "" : symbol;
        return hasMore;
    }

    /** Takes one token, or one whole item of a list. */
    private boolean step() throws IOException {
        JsonToken token = parser.nextToken();
        if (token == null) {
            return false;
        }
        JsonStreamContext around =
                token.isStructStart() ? parser.getParsingContext().getParent() : parser.getParsingContext();
        if (token.isStructStart() && around.inArray()) {
            String key = String.valueOf(around.getParent().getCurrentName());
            boolean isFirst = around.getCurrentIndex() == 0;
            String item = item();
            if (isFirst) {
                isInRows = TIMED.matcher(item).find() && !key.matches("(?i)bids|asks");
                listSymbol = TICKER.matcher(key).matches() ? key : "";
            }
            if (isInRows) {
                held.add(item);
                heldChars += item.length();
            }
        } else if (token == JsonToken.VALUE_STRING
                && around.inObject()
                && symbol.isEmpty()
                && SYMBOL_KEY.matcher(around.getCurrentName()).matches()) {
            symbol = parser.getText();
        }
        return true;
    }

    private String item() throws IOException {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(text)) {
            for (out.copyCurrentEventExact(parser);
                    !out.getOutputContext().inRoot();
                    out.copyCurrentEventExact(parser)) {
                if (text.getBuffer().length() > MAX_ROW_CHARS) {
                    throw new IOException("an item of a list passes the limit of " + MAX_ROW_CHARS + " characters");
                }
                parser.nextToken();
            }
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        parser.close();
    }
}
