package io.kappa.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small xlsx files by hand, to hold cells that no library would write on request. */
public final class Workbooks {
    public static final String SHEET = "xl/worksheets/sheet1.xml";

    private Workbooks() {}

    /** One sheet in the strict standard, whose style 1 is a date with a time. The given parts replace the usual ones. */
    public static Path write(Path file, Map<String, String> parts) throws IOException {
        Map<String, String> all = new TreeMap<>(Map.of(
                "xl/workbook.xml", main(""),
                "xl/_rels/workbook.xml.rels",
                        "<Relationships><Relationship Id='r1' Target='worksheets/sheet1.xml'/></Relationships>",
                "xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>"));
        all.putAll(parts);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : all.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
        }
        return file;
    }

    public static String main(String settings) {
        return "<workbook xmlns:r='http://purl.oclc.org/ooxml/officeDocument/relationships'>" + settings
                + "<sheets><sheet name='Sheet1' r:id='r1'/></sheets></workbook>";
    }

    /** Cells are set apart by bars. One that starts with a bracket is XML, and an empty one is left out of the file. */
    public static String sheet(String... rows) {
        StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
        for (int row = 1; row <= rows.length; row++) {
            xml.append("<row r='" + row + "'>");
            char column = 'A';
            for (String cell : rows[row - 1].split("\\|", -1)) {
                String start = "<c r='" + column++ + row + "'";
                if (cell.startsWith("<")) {
                    xml.append(cell.contains(" r=") ? cell : start + cell.substring("<c".length()));
                } else if (cell.matches("-?[\\d.]+")) {
                    xml.append(start + "><v>" + cell + "</v></c>");
                } else if (!cell.isEmpty()) {
                    xml.append(start + " t='inlineStr'><is><t>" + cell + "</t></is></c>");
                }
            }
            xml.append("</row>");
        }
        return xml + "</sheetData></worksheet>";
    }
}
