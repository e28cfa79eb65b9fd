package io.kappa.tickfile.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.kappa.tickfile.source.Source;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;

/** Reads a Parquet file row by row, and holds one page of each column that is asked for. */
final class ParquetRows implements TypedCells, Closeable {
    private static final int MAX_FOOTER_BYTES = 16 << 20;
    private static final int MAX_DEPTH = 20;
    private static final int MAX_COLUMNS = 1000;

    /** Beyond the first million, a file may have only this many rows for each of its bytes. */
    private static final int MAX_ROWS_PER_BYTE = 100;

    private final Source source;
    private final FileChannel file;
    private final FileMetaData footer;
    private final ParquetCodecs codecs;
    private final Iterator<RowGroup> groups;
    private final List<ParquetColumn> columns = new ArrayList<>();
    private int topField;
    private long rowsInGroup;
    private long rowInGroup;

    ParquetRows(Source source, Path path) throws IOException {
        this.source = source;
        file = FileChannel.open(path);
        try {
            footer = readFooter();
            codecs = new ParquetCodecs(file.size(), Runtime.getRuntime().maxMemory());
            if (footer.getRow_groups().stream()
                            .mapToDouble(RowGroup::getNum_rows)
                            .sum()
                    > 1e6 + (double) MAX_ROWS_PER_BYTE * file.size()) {
                throw new IOException(
                        "it unpacks to more than the limit of " + MAX_ROWS_PER_BYTE + " rows for each byte");
            }
            groups = footer.getRow_groups().iterator();
            Iterator<SchemaElement> schema = footer.getSchema().iterator();
            addColumns(schema, schema.next().getNum_children(), List.of());
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e instanceof IOException cause ? cause : new IOException("its Parquet footer is damaged", e);
        }
    }

    /** A nested column is named by its path. A data frame's index has no name. */
    List<String> names() {
        return columns.stream()
                .map(column -> column.name.replaceFirst("^__index_level_\\d+__$", ""))
                .toList();
    }

    /** One for each column, which is empty unless it is of that type. */
    List<Optional<Int96Clock>> int96Clocks() {
        return columns.stream().map(column -> column.int96Clock).toList();
    }

    boolean next(Row row) {
        for (rowInGroup++; rowInGroup >= rowsInGroup; rowInGroup = 0) {
            if (!groups.hasNext()) {
                return false;
            }
            RowGroup group = groups.next();
            rowsInGroup = group.getNum_rows();
            for (int index = 0; index < columns.size(); index++) {
                columns.get(index).start(file, group, index, codecs);
            }
        }
        row.next(this, columns.size());
        return true;
    }

    @Override
    public String text(int column) {
        return at(column).text();
    }

    @Override
    public double number(int column) {
        return at(column).number();
    }

    @Override
    public long micros(int column) {
        return at(column).micros();
    }

    @Override
    public boolean isUtc(int column) {
        return columns.get(column).isUtc;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private ParquetColumn at(int index) {
        ParquetColumn column = columns.get(index);
        try {
            column.moveTo(rowInGroup);
            return column;
        } catch (RuntimeException e) { // The library meets damage with many kinds of exception.
            throw source.unreadable(new IOException(
                    "in the column " + Cells.quote(column.name) + ", "
                            + ExceptionUtils.getRootCause(e).getMessage(),
                    e));
        }
    }

    private FileMetaData readFooter() throws IOException {
        ByteBuffer end = ByteBuffer.wrap(IOUtils.readFully(
                        Channels.newInputStream(file.position(Math.max(0, file.size() - 8))), 8))
                .order(ByteOrder.LITTLE_ENDIAN);
        int length = end.getInt();
        if (!US_ASCII.decode(end).toString().equals("PAR1")) {
            throw new EOFException();
        }
        if (length < 0 || length > MAX_FOOTER_BYTES) {
            throw new IOException("its footer passes the limit of 16 MiB");
        }
        return Util.readFileMetaData(
                new BufferedInputStream(Channels.newInputStream(file.position(file.size() - 8 - length))),
                MAX_FOOTER_BYTES);
    }

    private void addColumns(Iterator<SchemaElement> schema, int count, List<SchemaElement> parents) throws IOException {
        for (int child = 0; child < count; child++) {
            if (parents.size() == MAX_DEPTH || columns.size() == MAX_COLUMNS) {
                throw new IOException(
                        "it passes the limit of " + MAX_COLUMNS + " columns or of " + MAX_DEPTH + " levels of nesting");
            }
            SchemaElement element = schema.next();
            List<SchemaElement> path =
                    Stream.concat(parents.stream(), Stream.of(element)).toList();
            if (element.isSetType()) {
                columns.add(new ParquetColumn(source.name(), path, () -> Int96Clock.of(footer, topField)));
            } else {
                addColumns(schema, element.getNum_children(), path);
            }
            topField += parents.isEmpty() ? 1 : 0;
        }
    }
}
