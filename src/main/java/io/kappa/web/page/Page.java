package io.kappa.web.page;

import io.kappa.KappaException;
import io.kappa.text.Json;
import io.kappa.text.Numbers;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** One HTML file that needs nothing else, built from top to bottom. Whatever text it is given stays text. */
public final class Page {
    private static final String TEMPLATE = """
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
                  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>%1$s</title>
            <style>%2$s</style>
            <script>%3$s</script>
            </head>
            <body class="document">
            <header class="bar"><span class="brand">kappa</span><button id="theme" type="button">Theme</button></header>
            <main>
            <h1>%1$s</h1>
            <noscript><p class="notice">The plots need JavaScript.</p></noscript>
            %4$s</main>
            <script>%5$s</script>
            </body>
            </html>
            """;

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public Page(String title) {
        this.title = title;
    }

    public Page heading(String text) {
        return append(Html.element("h2", text));
    }

    public Page subheading(String text) {
        return append(Html.element("h3", text));
    }

    public Page text(String text) {
        return append(Html.element("p", text));
    }

    /** A conclusion, set larger than the text around it. */
    public Page lead(String text) {
        return append(Html.element("p", "lead", text));
    }

    /** Small print. */
    public Page note(String text) {
        return append(Html.element("p", "note", text));
    }

    /** Something that the reader must not miss. */
    public Page warning(String text) {
        return append(Html.element("p", "notice", text));
    }

    public Page table(HtmlTable table) {
        table.appendTo(body);
        return this;
    }

    /** Plots, two abreast where there is room. */
    public Page plots(Plot... plots) {
        append("<div class='plots'>");
        for (Plot plot : plots) {
            append("<figure data-plot='" + Html.escape(Json.write(plot)) + "'></figure>");
        }
        return append("</div>");
    }

    /** A part that folds away under its heading, and holds whatever {@code content} adds to this page. */
    public Page section(String id, String heading, boolean open, Runnable content) {
        append("<details id='" + Html.escape(id) + (open ? "' open>" : "'>"));
        append("<summary>" + Html.element("h2", heading) + "</summary>");
        content.run();
        return append("</details>");
    }

    /** Puts what the command said while it ran at the top, but for what the page says already. */
    public Page withNotes(List<String> notes, long notesLeftOut) {
        // A run begins by describing its files, and the warnings that follow must not be scrolled out of sight.
        List<String> items = IntStream.range(0, notes.size())
                .mapToObj(i -> notes.get(notes.size() - 1 - i))
                .distinct()
                .filter(note -> body.indexOf(">" + Html.escape(note) + "<") < 0)
                .map(note -> Html.element("li", note))
                .toList();
        if (!items.isEmpty()) {
            String more = notesLeftOut == 0
                    ? ""
                    : Html.element(
                            "p",
                            "note",
                            "Only the terminal has the other " + Numbers.count(notesLeftOut, "note") + ".");
            body.insert(
                    0,
                    "<details class='run-notes' open><summary>Warnings and notes from the run, latest first</summary><ul tabindex='0'>"
                            + String.join("\n", items) + "</ul>" + more + "</details>\n");
        }
        return this;
    }

    public String html() {
        return TEMPLATE.formatted(Html.escape(title), Assets.style(), Assets.script(), body, Assets.pageScript());
    }

    public void write(Path file) {
        requireWritable(file);
        try {
            Files.write(file, html().getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new KappaException(file + " could not be written: " + e.getMessage() + ". Choose another place.", e);
        }
    }

    /** Fails now, rather than after long work, if a page could not be written here. */
    public static void requireWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new KappaException(file + " is a folder. Name a file, such as " + file.resolve("kappa.html") + ".");
        }
        if (!Files.isDirectory(folder)) {
            throw new KappaException(
                    file + " cannot be written, as there is no folder " + folder + ". Create it, or choose another.");
        }
        if (!Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new KappaException(file + " cannot be written: permission is denied. Choose another place.");
        }
    }

    private Page append(String markup) {
        body.append(markup).append('\n');
        return this;
    }
}
