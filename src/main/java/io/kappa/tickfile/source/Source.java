package io.kappa.tickfile.source;

import io.kappa.KappaException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.apache.commons.io.function.IOBiConsumer;
import org.jspecify.annotations.Nullable;

/** The unpacked bytes of one file. They may be read from the start again and again, until they are consumed. */
public final class Source {
    interface Opener {
        InputStream open(boolean lastTime) throws IOException;
    }

    private final String name;
    private final boolean member;
    private final Opener opener;

    /** Null for bytes that lie in no file of their own. */
    private final @Nullable Path file;

    Source(String name, boolean member, Opener opener) {
        this(name, member, opener, null);
    }

    Source(String name, boolean member, Opener opener, @Nullable Path file) {
        this.file = file;
        this.name = name;
        this.member = member;
        this.opener = opener;
    }

    /** The path as the user gave it. A file in an archive is named as if the archive were a folder. */
    public String name() {
        return name;
    }

    /** Whether the file was found in a folder or an archive, rather than named by the user. */
    public boolean isMember() {
        return member;
    }

    /** The file to read as Parquet. Empty for text. */
    public Optional<Path> parquetFile() throws IOException {
        return Optional.ofNullable(
                file == null || Packing.of(head(Packing.SIGNATURE_BYTES)) != Packing.PARQUET ? null : file);
    }

    /** Whether this is one sheet of a workbook, whose others may hold what is wanted. */
    public boolean isSheet() {
        return opener instanceof Workbook.Sheet;
    }

    /** For the formats that are read from their end. Bytes in no file are copied to one for the call. */
    void inFile(IOBiConsumer<Source, Path> reader) throws IOException {
        if (file != null) {
            reader.accept(this, file);
            return;
        }
        Path copy = Files.createTempFile("kappa-", ".tmp");
        copy.toFile().deleteOnExit();
        try (InputStream bytes = consume()) {
            Files.copy(bytes, copy, StandardCopyOption.REPLACE_EXISTING);
            reader.accept(new Source(name, member, lastTime -> Files.newInputStream(copy), copy), copy);
        } finally {
            Files.delete(copy);
        }
    }

    public InputStream peek() throws IOException {
        return opener.open(false);
    }

    /** Opens the bytes for the last time, which spares a pipe from being copied to disk. */
    public InputStream consume() throws IOException {
        return opener.open(true);
    }

    /** Words a failure to read this file for the user. */
    public KappaException unreadable(IOException failure) {
        if (failure instanceof EOFException) {
            return new KappaException(name + ": the file is cut short. Fetch or pack it again.", failure);
        }
        String cause = failure instanceof FileSystemException ? "it cannot be opened" : failure.getMessage();
        return new KappaException(
                name + ": the file cannot be read (" + cause + "). Check that it is whole, and that you may read it.",
                failure);
    }

    byte[] head(int maxBytes) throws IOException {
        try (InputStream bytes = peek()) {
            return bytes.readNBytes(maxBytes);
        }
    }

    Source decompressed(Packing packing) {
        return new Source(name, member, lastTime -> packing.decompress(opener.open(lastTime)));
    }

    /** Bytes that are in memory. */
    public static Source of(String name, byte[] bytes) {
        return new Source(name, false, lastTime -> new ByteArrayInputStream(bytes));
    }

    /** Whether the first bytes are those of an archive, a compressed file, a workbook or another binary format. */
    public boolean isPacked() throws IOException {
        return Packing.of(head(Packing.SIGNATURE_BYTES)) != Packing.NONE;
    }
}
