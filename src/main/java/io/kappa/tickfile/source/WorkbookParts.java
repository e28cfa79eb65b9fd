package io.kappa.tickfile.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.function.IOConsumer;

/** The XML files inside an xlsx file. The parser trusts its input, so each is measured before it is first parsed. */
final class WorkbookParts implements Closeable {
    private static final long MAX_SHEET_BYTES = 1L << 30;

    /** All but the sheets' rows is held in memory. */
    private static final long MAX_HELD_BYTES = 32 << 20;

    private static final int MAX_ROW_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 100;

    private final ZipFile zip;
    private final Map<String, Long> sheetBytes = new HashMap<>();
    private long heldBytes;

    WorkbookParts(Path file) throws IOException {
        zip = ZipFile.builder().setPath(file).get();
    }

    boolean has(String part) {
        return zip.getEntry(part) != null;
    }

    /** Visits the start of each element of a part that is no sheet. */
    void forEachElement(String part, IOConsumer<XmlCursor> visitor) throws IOException {
        heldBytes += measure(part, false);
        try (XmlCursor xml = new XmlCursor(zip.getInputStream(entry(part)))) {
            while (xml.nextElementIn("")) {
                visitor.accept(xml);
            }
        }
    }

    XmlCursor openSheet(String part) throws IOException {
        sheetBytes(part);
        return new XmlCursor(zip.getInputStream(entry(part)));
    }

    /** The size of a sheet's XML, unpacked. */
    long sheetBytes(String part) throws IOException {
        Long size = sheetBytes.get(part);
        if (size == null) {
            size = measure(part, true);
            sheetBytes.put(part, size);
        }
        return size;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    static void requireWithin(boolean holds, String limit) throws IOException {
        if (!holds) {
            throw new IOException("unpacked, the workbook passes the limit of " + limit + "; save the sheet as CSV");
        }
    }

    private ZipArchiveEntry entry(String part) throws IOException {
        ZipArchiveEntry entry = zip.getEntry(part);
        if (entry == null) {
            throw XmlCursor.damaged();
        }
        return entry;
    }

    private long measure(String part, boolean isSheet) throws IOException {
        ZipArchiveEntry entry = entry(part);
        long limit = isSheet ? MAX_SHEET_BYTES : MAX_HELD_BYTES - heldBytes;
        try (InputStream xml = zip.getInputStream(entry)) {
            long bytes = entry.getSize() > limit ? entry.getSize() : measure(xml, limit, isSheet);
            requireWithin(bytes <= limit, isSheet ? "1 GiB for a sheet" : "32 MiB for its text and styles");
            return bytes;
        }
    }

    /** A sheet's rows lie at a depth of three. */
    private static long measure(InputStream xml, long limit, boolean isSheet) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        long rowStart = 0;
        int depth = 0;
        byte previous = 0;
        for (int count = xml.read(buffer); count >= 0 && size <= limit; count = xml.read(buffer)) {
            for (int i = 0; i < count; previous = buffer[i++]) {
                if (previous == '<' || (previous == '/' && buffer[i] == '>')) {
                    depth += buffer[i] == '/' || buffer[i] == '>' ? -1 : buffer[i] == '?' || buffer[i] == '!' ? 0 : 1;
                    rowStart = depth < 3 ? size + i : rowStart;
                }
            }
            size += count;
            requireWithin(depth <= MAX_DEPTH, MAX_DEPTH + " levels of nesting");
            requireWithin(!isSheet || size - rowStart <= MAX_ROW_BYTES, "1 MiB for a row");
        }
        return size;
    }
}
