package io.kappa.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.KappaException;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** Reads a small file that a person wrote, however their editor saved it. */
public final class TextFile {
    private static final int MAX_MEBIBYTES = 16;

    private TextFile() {}

    /**
     * The lines of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without byte-order marks or line ends.
     *
     * @param kind what the file should be, for messages, such as "calendar file"
     */
    public static List<String> lines(Path file, String kind) {
        String text = decode(read(file, kind));
        if (text.indexOf('\0') >= 0) {
            throw new KappaException(file + ": this is not text, so it is no " + kind + ". Save it as plain text.");
        }
        // Joined files keep a mark in the middle, and DOS ends a file with control-Z.
        return text.replace("\uFEFF", "").replace("\032", "").lines().toList();
    }

    private static byte[] read(Path file, String kind) {
        int maxBytes = MAX_MEBIBYTES << 20;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new KappaException(
                        file + ": a " + kind + " may hold at most " + MAX_MEBIBYTES + " MiB. Check the path.");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw new KappaException(file + ": there is no such " + kind + ". Check the path.", e);
        } catch (AccessDeniedException e) {
            throw new KappaException(file + ": permission denied. Let this user read the " + kind + ".", e);
        } catch (IOException e) {
            throw new KappaException(
                    file + ": the " + kind + " cannot be read (" + e.getMessage() + "). Check the path.", e);
        }
    }

    private static String decode(byte[] bytes) {
        Reader text = Decoding.reader(
                new ByteArrayInputStream(bytes), Decoding.wideForm(bytes).orElse(UTF_8));
        return new BufferedReader(text).lines().collect(Collectors.joining("\n"));
    }
}
