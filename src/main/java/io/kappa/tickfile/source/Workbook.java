package io.kappa.tickfile.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Hands over each visible sheet of an xlsx file as CSV, with dates in ISO-8601 and percentages with their sign. */
final class Workbook {
    private static final long MAX_SHEET_BYTES = 1L << 30;

    /** All but the sheets' rows is held in memory. */
    private static final long MAX_HELD_BYTES = 32 << 20;

    private static final int MAX_ROW_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 100;
    private static final int MAX_ROWS = 1 << 20;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\\\.|[_*].|\\[(?![hms]+])[^]]*]|general");

    private Workbook() {}

    static void forEachSheet(String name, Path file, Consumer<Source> reader) throws IOException {
        requireWithinLimits(file);
        try (ReadableWorkbook book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
            for (Sheet sheet : book.getSheets()
                    .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
                    .toList()) {
                reader.accept(new Source(name + "/" + sheet.getName(), true, new SheetText(sheet)));
            }
        } catch (ExcelReaderException e) {
            throw new IOException("it is no sound xlsx workbook", e);
        }
    }

    record SheetText(Sheet sheet) implements Source.Opener {
        @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
        @Override
        public InputStream open(boolean lastTime) throws IOException {
            Stream<Row> rows = sheet.openStream();
            Map<String, String> formats = new HashMap<>();
            int[] lastRow = {0};
            Iterator<Row> each = rows.iterator();
            return new SequenceInputStream(new Enumeration<InputStream>() {
                @Override
                public boolean hasMoreElements() {
                    return each.hasNext();
                }

                /** Empty lines keep the rows' numbers. */
                @Override
                public InputStream nextElement() {
                    Row row = each.next();
                    String line = "\n".repeat(Math.max(0, Math.min(row.getRowNum(), MAX_ROWS) - lastRow[0] - 1))
                            + row.stream().map(cell -> text(cell, formats)).collect(Collectors.joining(",", "", "\n"));
                    lastRow[0] = row.getRowNum();
                    return new ByteArrayInputStream(line.getBytes(UTF_8));
                }
            }) {
                @Override
                public void close() {
                    rows.close();
                }
            };
        }
    }

    private static String text(@Nullable Cell cell, Map<String, String> formats) {
        if (cell == null || cell.getValue() == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number) || Math.abs(number.scale()) > 400) {
            return '"' + cell.getValue().toString().replace("\"", "\"\"").replaceAll("\\R", " ") + '"';
        }
        String format = formats.computeIfAbsent(
                Objects.requireNonNullElse(cell.getDataFormatString(), ""),
                written -> LITERALS.matcher(written.toLowerCase(Locale.ROOT)).replaceAll(""));
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        // The built-in dates of East Asia have no format in the file.
        boolean isTime = StringUtils.containsAny(format, 'y', 'm', 'd', 'h', 's')
                || (id >= 27 && id <= 36)
                || (id >= 50 && id <= 58);
        if (isTime && number.signum() >= 0 && number.doubleValue() < 1e6) {
            // A spreadsheet keeps times to the millisecond.
            LocalDateTime time = cell.asDate().plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS);
            boolean isDate = time.toLocalTime().equals(LocalTime.MIDNIGHT) && !format.contains("h");
            return (number.doubleValue() < 1
                            ? DateTimeFormatter.ISO_LOCAL_TIME
                            : isDate ? DateTimeFormatter.ISO_LOCAL_DATE : DateTimeFormatter.ISO_LOCAL_DATE_TIME)
                    .format(time);
        }
        return (format.contains("%") ? number.movePointRight(2) : number)
                        .round(MathContext.DECIMAL64)
                        .stripTrailingZeros()
                        .toPlainString()
                + (format.contains("%") ? "%" : "");
    }

    /** The library trusts a file, so this goes through its XML first. */
    private static void requireWithinLimits(Path file) throws IOException {
        try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
            long heldBytes = 0;
            for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
                if (part.getName().matches("(?i).*\\.(xml|rels)")
                        && !part.getName().matches(".*(calcChain|pivotCache|drawings|charts).*")) {
                    boolean isSheet = part.getName().contains("worksheets/")
                            && !part.getName().contains("_rels");
                    long limit = isSheet ? MAX_SHEET_BYTES : MAX_HELD_BYTES - heldBytes;
                    try (InputStream xml = zip.getInputStream(part)) {
                        long bytes = part.getSize() > limit ? part.getSize() : measure(xml, limit, isSheet);
                        require(bytes <= limit, isSheet ? "1 GiB for a sheet" : "32 MiB for its text and styles");
                        heldBytes += isSheet ? 0 : bytes;
                    }
                }
            }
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
            require(depth <= MAX_DEPTH, MAX_DEPTH + " levels of nesting");
            require(!isSheet || size - rowStart <= MAX_ROW_BYTES, "1 MiB for a row");
        }
        return size;
    }

    private static void require(boolean holds, String limit) throws IOException {
        if (!holds) {
            throw new IOException("unpacked, the workbook passes the limit of " + limit + "; save the sheet as CSV");
        }
    }
}
