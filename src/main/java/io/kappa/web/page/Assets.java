package io.kappa.web.page;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The scripts and styles that every page shares, read from the class path. */
public final class Assets {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final String KIT = "/io/kappa/web/page/";

    private Assets() {}

    /** uPlot, under its licence, and the kit's scripts. */
    public static String script() {
        return "/*\n" + read(UPLOT + "LICENSE") + "*/\n"
                + join(
                        UPLOT + "dist/uPlot.iife.min.js",
                        KIT + "dom.js",
                        KIT + "format.js",
                        KIT + "theme.js",
                        KIT + "terms.js",
                        KIT + "tables.js",
                        KIT + "print.js",
                        KIT + "axes.js",
                        KIT + "plot.js");
    }

    public static String style() {
        return join(
                UPLOT + "dist/uPlot.min.css", KIT + "theme.css", KIT + "page.css", KIT + "plot.css", KIT + "print.css");
    }

    /** What brings a self-contained page to life. */
    static String pageScript() {
        return read(KIT + "page.js");
    }

    public static String read(String resource) {
        try (InputStream in = Assets.class.getResourceAsStream(resource)) {
            if (in == null) {
                throw new IllegalStateException(resource + " is not on the class path");
            }
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String join(String... resources) {
        return Stream.of(resources).map(Assets::read).collect(Collectors.joining("\n"));
    }
}
