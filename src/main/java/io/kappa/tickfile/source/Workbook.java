package io.kappa.tickfile.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** An xlsx file: its visible sheets, and the strings, formats and settings that their cells share. */
final class Workbook {
    private final WorkbookParts parts;
    private final Map<String, String> partsBySheetName = new LinkedHashMap<>();
    private final List<String> strings = new ArrayList<>();
    private final List<CellFormat> formatsByStyle = new ArrayList<>();
    private boolean countsFrom1904;
    private boolean awaitsCalculation;

    /** Opens one sheet as CSV. */
    record Sheet(Workbook book, String name, String part) implements Source.Opener {
        @Override
        public InputStream open(boolean lastTime) throws IOException {
            return new SheetCsv(book, name, book.parts.sheetBytes(part), book.parts.openSheet(part));
        }
    }

    /** One part's reference to another. */
    private record Link(String id, String type, String part) {}

    private Workbook(WorkbookParts parts) throws IOException {
        this.parts = parts;
        String main = linksOf("").stream()
                .filter(link -> link.type().endsWith("/officeDocument"))
                .map(Link::part)
                .findFirst()
                .orElse("xl/workbook.xml");
        Map<String, String> partsById = new HashMap<>();
        String stringsPart = "xl/sharedStrings.xml";
        String stylesPart = "xl/styles.xml";
        for (Link link : linksOf(main)) {
            partsById.put(link.id(), link.part());
            stringsPart = link.type().endsWith("/sharedStrings") ? link.part() : stringsPart;
            stylesPart = link.type().endsWith("/styles") ? link.part() : stylesPart;
        }
        readMain(main, partsById);
        if (parts.has(stringsPart)) {
            parts.forEachElement(stringsPart, xml -> {
                if (xml.name().equals("si")) {
                    strings.add(xml.richText());
                }
            });
        }
        if (parts.has(stylesPart)) {
            readStyles(stylesPart);
        }
    }

    /** Hands over each visible sheet as CSV. */
    static void forEachSheet(String name, Path file, Consumer<Source> reader) throws IOException {
        try (WorkbookParts parts = new WorkbookParts(file)) {
            Workbook book = new Workbook(parts);
            book.partsBySheetName.forEach((sheet, part) ->
                    reader.accept(new Source(name + "/" + sheet, true, new Sheet(book, name + "/" + sheet, part))));
        }
    }

    String sharedString(int index) throws IOException {
        if (index < 0 || index >= strings.size()) {
            throw XmlCursor.damaged();
        }
        return strings.get(index);
    }

    CellFormat format(int style) {
        return style >= 0 && style < formatsByStyle.size() ? formatsByStyle.get(style) : CellFormat.NUMBER;
    }

    boolean countsFrom1904() {
        return countsFrom1904;
    }

    /** Whether the writer left it to the next spreadsheet program to work out the formulas. */
    boolean awaitsCalculation() {
        return awaitsCalculation;
    }

    private List<Link> linksOf(String part) throws IOException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + part.substring(folder.length()) + ".rels";
        List<Link> links = new ArrayList<>();
        if (parts.has(list)) {
            parts.forEachElement(list, xml -> {
                String target = xml.attribute("Target");
                String path =
                        FilenameUtils.normalize(target.startsWith("/") ? target.substring(1) : folder + target, true);
                if (!target.isEmpty() && path != null) {
                    links.add(new Link(xml.attribute("Id"), xml.attribute("Type"), path));
                }
            });
        }
        return links;
    }

    private void readMain(String part, Map<String, String> partsById) throws IOException {
        parts.forEachElement(part, xml -> {
            switch (xml.name()) {
                case "workbookPr" -> countsFrom1904 |= xml.isSet("date1904");
                case "calcPr" -> awaitsCalculation = xml.isSet("fullCalcOnLoad");
                case "sheet" -> {
                    if (!xml.attribute("state").matches("hidden|veryHidden")) {
                        partsBySheetName.put(xml.attribute("name"), partsById.getOrDefault(xml.attribute("id"), ""));
                    }
                }
                default -> {}
            }
        });
    }

    private void readStyles(String part) throws IOException {
        Map<Integer, CellFormat> custom = new HashMap<>();
        parts.forEachElement(part, xml -> {
            String list = xml.name();
            while ((list.equals("numFmts") || list.equals("cellXfs")) && xml.nextElementIn(list)) {
                int id = NumberUtils.toInt(xml.attribute("numFmtId"));
                if (xml.name().equals("numFmt")) {
                    custom.put(id, CellFormat.ofPattern(xml.attribute("formatCode")));
                } else if (xml.name().equals("xf")) {
                    formatsByStyle.add(custom.getOrDefault(id, CellFormat.builtIn(id)));
                }
            }
        });
    }
}
