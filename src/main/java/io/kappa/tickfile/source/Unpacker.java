package io.kappa.tickfile.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.kappa.KappaException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Peels compression and archives off a file, and hands on each text file inside. */
final class Unpacker {
    private static final int MAX_LAYERS = 6;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Pattern NOT_DATA = Pattern.compile(
            "(^|[/\\\\])(\\.[^./\\\\]|__MACOSX|_SUCCESS$|_(common_)?metadata$|~\\$|(readme|licen[cs]e|manifest|metadata|symbology|condition)s?"
                    + "(\\.\\w+)?$|thumbs\\.db$)"
                    + "|\\.(md|pdf|docx?|html?|png|jpe?g|svg|ini|ya?ml|toml|properties|py|ipynb|sh|checksum|md5|sha\\d+)$",
            Pattern.CASE_INSENSITIVE);
    /** What Spark, Hive and their kin keep beside a table's rows. Not every underscore will do: _SPX is a symbol. */
    private static final Pattern TABLE_BOOKKEEPING = Pattern.compile(
            "(^|[/\\\\])_((delta_log|change_data|temporary|spark_metadata|symlink_format_manifest|impala_insert_staging)"
                    + "[/\\\\]|(started|committed)_\\w+$)|_\\$folder\\$$");

    private static final Pattern WORKBOOK_PART = Pattern.compile("\\[Content_Types]\\.xml|xl/.*|docProps/.*|mimetype");
    private static final Pattern VENDOR_REPORT = Pattern.compile("DAT_[A-Z]+_\\w+\\.txt");

    private final Consumer<Source> reader;
    private int layers;

    Unpacker(Consumer<Source> reader) {
        this.reader = reader;
    }

    /** False for the hidden files, documents and checksums that lie beside data in folders and archives. */
    static boolean mayHoldData(String relativePath) {
        return !NOT_DATA.matcher(relativePath).find()
                && !TABLE_BOOKKEEPING.matcher(relativePath).find()
                && !VENDOR_REPORT.matcher(relativePath).find();
    }

    void unpack(String name, boolean member, InputStream once) {
        try (Rewindable bytes = new Rewindable(once)) {
            unpack(new Source(name, member, bytes));
        }
    }

    void unpack(Source source) {
        if (++layers > MAX_LAYERS) {
            throw refusal(source, "it is packed more than " + (MAX_LAYERS - 1) + " times over. Unpack it first.");
        }
        try {
            Packing packing = Packing.of(source.head(Packing.SIGNATURE_BYTES));
            switch (packing) {
                case NONE -> reader.accept(source);
                case PARQUET -> source.inFile((inFile, file) -> reader.accept(inFile));
                case WORKBOOK -> source.inFile((inFile, file) -> Workbook.forEachSheet(inFile.name(), file, reader));
                case GZIP, ZSTD, BZIP2, XZ -> unpack(source.decompressed(packing));
                case ZIP -> unzip(source);
                case TAR -> untar(source);
                case OTHER_WORKBOOK -> throw workbook(source);
                case OTHER_ARCHIVE ->
                    throw refusal(source, "kappa unpacks only gzip, zstd, bzip2, xz, zip and tar. Unpack it first.");
                case COLUMNAR ->
                    throw refusal(source, "this is a binary data file, not text. Export it as CSV or Parquet.");
            }
        } catch (IOException e) {
            throw source.unreadable(e);
        } finally {
            layers--;
        }
    }

    private void unzip(Source archive) throws IOException {
        try (InputStream bytes = new BufferedInputStream(archive.consume(), BUFFER_BYTES);
                ZipInputStream zip = new ZipInputStream(bytes, ISO_8859_1)) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (WORKBOOK_PART.matcher(entry.getName()).matches()) {
                    throw workbook(archive);
                }
                if (!entry.isDirectory()) {
                    unpackEntry(archive, entry.getName(), zip);
                }
            }
        }
    }

    private void untar(Source archive) throws IOException {
        try (TarArchiveInputStream tar = new TarArchiveInputStream(archive.consume(), "UTF-8")) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                if (entry.isFile()) {
                    unpackEntry(archive, entry.getName(), tar);
                }
            }
        }
    }

    private void unpackEntry(Source archive, String entryName, InputStream bytes) {
        if (DeltaLog.isCommit(entryName)) {
            // An archive is read in one pass, so what else it holds is not known yet.
            DeltaLog.requireNoStaleRows(archive.name() + "/" + entryName, bytes, removed -> true);
        } else if (mayHoldData(entryName)) {
            unpack(archive.name() + "/" + entryName, true, bytes);
        }
    }

    private static KappaException workbook(Source source) {
        return refusal(
                source,
                "this spreadsheet workbook is in another format than xlsx, or has a password. Save it as xlsx or CSV.");
    }

    private static KappaException refusal(Source source, String causeAndRemedy) {
        return new KappaException(source.name() + ": " + causeAndRemedy);
    }
}
