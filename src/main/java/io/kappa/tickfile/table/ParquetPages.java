package io.kappa.tickfile.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column in one row group, each unpacked when the decoders come to it. */
final class ParquetPages implements PageReader {
    private static final int MAX_PAGE_BYTES = 32 << 20;

    private final FileChannel file;
    private final ColumnMetaData chunk;
    private final ParquetCodecs codecs;
    private long position;
    private @Nullable DictionaryPage dictionary;

    ParquetPages(FileChannel file, ColumnMetaData chunk, ParquetCodecs codecs) {
        this.file = file;
        this.chunk = chunk;
        this.codecs = codecs;
        position = chunk.getData_page_offset();
        if (chunk.getDictionary_page_offset() > 0) {
            position = Math.min(position, chunk.getDictionary_page_offset());
        }
        long start = position;
        if (Uncheck.get(this::readNext) != null) {
            position = start;
        }
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        return dictionary;
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public DataPage readPage() {
        DataPage page = null;
        while (page == null) {
            page = Uncheck.get(this::readNext);
        }
        return page;
    }

    /** Null for a page that holds no data. */
    private @Nullable DataPage readNext() throws IOException {
        BoundedInputStream in = BoundedInputStream.builder()
                .setInputStream(new BufferedInputStream(Channels.newInputStream(file.position(position))))
                .get();
        PageHeader header = Util.readPageHeader(in);
        int size = header.getUncompressed_page_size();
        if (Math.max(size, header.getCompressed_page_size()) > MAX_PAGE_BYTES
                || (header.isSetDictionary_page_header()
                        && header.getDictionary_page_header().getNum_values() > size)) {
            throw new IOException("a page passes the limit of 32 MiB; write the file with smaller pages or row groups");
        }
        codecs.reserve(chunk.getPath_in_schema() + (header.isSetDictionary_page_header() ? " dictionary" : ""), size);
        byte[] packed = IOUtils.readFully(in, header.getCompressed_page_size());
        position += in.getCount();
        if (header.isSetDictionary_page_header()) {
            dictionary = new DictionaryPage(
                    unpack(packed, size),
                    header.getDictionary_page_header().getNum_values(),
                    encoding(header.getDictionary_page_header().getEncoding()));
        } else if (header.isSetData_page_header()) {
            DataPageHeader page = header.getData_page_header();
            return new DataPageV1(
                    unpack(packed, size),
                    page.getNum_values(),
                    size,
                    null,
                    encoding(page.getRepetition_level_encoding()),
                    encoding(page.getDefinition_level_encoding()),
                    encoding(page.getEncoding()));
        } else if (header.isSetData_page_header_v2()) {
            DataPageHeaderV2 page = header.getData_page_header_v2();
            int repetitions = page.getRepetition_levels_byte_length();
            int levels = repetitions + page.getDefinition_levels_byte_length();
            byte[] values = Arrays.copyOfRange(packed, levels, packed.length);
            return DataPageV2.uncompressed(
                    page.getNum_rows(),
                    page.getNum_nulls(),
                    page.getNum_values(),
                    BytesInput.from(packed, 0, repetitions),
                    BytesInput.from(packed, repetitions, levels - repetitions),
                    encoding(page.getEncoding()),
                    page.isIs_compressed() && values.length > 0
                            ? unpack(values, size - levels)
                            : BytesInput.from(values),
                    null);
        }
        return null;
    }

    private BytesInput unpack(byte[] packed, int size) throws IOException {
        return BytesInput.from(codecs.unpack(chunk.getCodec(), packed, size));
    }

    private static Encoding encoding(Enum<?> written) {
        return Encoding.valueOf(written.name());
    }
}
