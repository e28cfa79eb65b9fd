package io.kappa.tickfile.source;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.input.XmlStreamReader;

/** Walks the elements of a workbook's part. It ignores namespaces, which differ between the two standards for xlsx. */
final class XmlCursor implements Closeable {
    private final InputStream bytes;
    private final XMLStreamReader xml;

    XmlCursor(InputStream bytes) throws IOException {
        this.bytes = bytes;
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        // Without a DTD no entity can grow, but newer JDKs count every escaped ampersand against these limits.
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
        factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
        try {
            // The parser's own decoder would print its complaints to standard error.
            xml = factory.createXMLStreamReader(
                    XmlStreamReader.builder().setInputStream(bytes).get());
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    static IOException damaged() {
        return new IOException("it is no sound xlsx workbook");
    }

    static IOException damaged(Exception cause) {
        IOException failure = damaged();
        failure.initCause(cause);
        return failure;
    }

    /** Moves to the start of the next element, at any depth. False at the end of {@code parent}, or of the part. */
    boolean nextElementIn(String parent) throws IOException {
        try {
            while (xml.hasNext()) {
                int event = xml.next();
                if (event == XMLStreamConstants.START_ELEMENT) {
                    return true;
                }
                if (event == XMLStreamConstants.END_ELEMENT && name().equals(parent)) {
                    break;
                }
            }
            return false;
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    String name() {
        return xml.getLocalName();
    }

    /** Empty if the element lacks it. */
    String attribute(String name) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
    }

    boolean isSet(String attribute) {
        return attribute(attribute).matches("(?i)1|true");
    }

    /** Reads an element that holds only text. */
    String text() throws IOException {
        try {
            return xml.getElementText();
        } catch (XMLStreamException e) {
            throw damaged(e);
        }
    }

    /** Reads a string that may come in runs of several fonts. Its phonetic guide, if any, is no part of it. */
    String richText() throws IOException {
        String element = name();
        StringBuilder text = new StringBuilder();
        boolean inGuide = false;
        while (nextElementIn(element)) {
            inGuide |= name().equals("rPh");
            if (name().equals("t") && !inGuide) {
                text.append(text());
            }
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
