package io.kappa.web.dashboard;

import io.kappa.web.page.Assets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The dashboard's own files. */
final class Site {
    private static final String FOLDER = "/io/kappa/web/dashboard/";
    private static final String SCRIPT = "text/javascript; charset=utf-8";
    private static final List<String> MODULES = List.of(
            "app",
            "api",
            "widgets",
            "table",
            "portfolio",
            "trades",
            "overview",
            "instrument",
            "fit",
            "options",
            "chain",
            "market",
            "rejects");

    record File(String contentType, String text) {}

    private Site() {}

    /** By path. */
    static Map<String, File> files() {
        Map<String, File> files = new HashMap<>();
        files.put("/", new File("text/html; charset=utf-8", Assets.read(FOLDER + "index.html")));
        files.put("/icon.svg", new File("image/svg+xml", Assets.read(FOLDER + "icon.svg")));
        files.put(
                "/style.css",
                new File("text/css; charset=utf-8", Assets.style() + Assets.read(FOLDER + "dashboard.css")));
        files.put("/kit.js", new File(SCRIPT, Assets.script()));
        MODULES.forEach(name -> files.put("/" + name + ".js", new File(SCRIPT, Assets.read(FOLDER + name + ".js"))));
        return files;
    }
}
