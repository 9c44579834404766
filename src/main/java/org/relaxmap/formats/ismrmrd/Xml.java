package org.relaxmap.formats.ismrmrd;

import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.XmlStreamReader;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/** An XML element. Names match whatever their case, order or namespace, since headers in use break the schema. */
final class Xml {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,60})?|\\.\\d{1,60})([eE][+-]?\\d{1,2})?");
    private static final Xml ABSENT = new Xml("");
    private static final double ROUNDING = 0.25;

    private final String name;
    private final StringBuilder text = new StringBuilder(0);
    private final List<Xml> children = new ArrayList<>(0);

    private Xml(String name) {
        this.name = name;
    }

    /** The root element of a header. */
    static Xml parse(byte[] bytes, Notes notes) {
        String text = decode(bytes).replace("\0", "").strip();
        if (text.isEmpty()) {
            throw new BadInputException("The XML header is empty. Convert the scan again.");
        }
        if (text.contains("\uFFFD")) {
            notes.warn(
                    FindingKind.HEADER_ENCODING,
                    "The XML header has bytes that are not in the encoding that it declares. The maps are not affected, but accented names may be.");
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
        if (text.contains("<!DOCTYPE")) {
            throw new BadInputException("The XML header has a document type (DOCTYPE), which may declare entities "
                    + "and is never read. Remove it from the header.");
        }
        try {
            return tree(factory.createXMLStreamReader(new StringReader(text)));
        } catch (XMLStreamException e) {
            // The parser's own message may quote the patient's name.
            String where =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
            throw new BadInputException("The XML header is not well-formed" + where + ". Look there for a cut-off "
                    + "element, a bare & or < or a wrongly declared encoding, or convert the scan again.");
        }
    }

    /** By XML's rules. The JDK's parser would refuse a whole scan for one stray byte in a name. */
    private static String decode(byte[] bytes) {
        try {
            return IOUtils.toString(
                    XmlStreamReader.builder().setByteArray(bytes).get());
        } catch (IOException e) {
            throw new BadInputException("The XML header declares an unknown encoding. Save it as UTF-8.", e);
        }
    }

    private static Xml tree(XMLStreamReader reader) throws XMLStreamException {
        Xml document = new Xml("");
        Deque<Xml> open = new ArrayDeque<>(List.of(document));
        int elements = 0;
        while (reader.hasNext()) {
            switch (reader.next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    Limit.HEADER_ELEMENTS.check(++elements);
                    Limit.HEADER_DEPTH.check(open.size());
                    String name = reader.getLocalName();
                    Xml element = new Xml(name.substring(name.indexOf(':') + 1));
                    open.getFirst().children.add(element);
                    open.push(element);
                }
                case XMLStreamConstants.END_ELEMENT -> open.pop();
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
                    open.getFirst().text.append(reader.getText());
                default -> {}
            }
        }
        return document.children.getFirst();
    }

    List<Xml> all(String childName) {
        return children.stream().filter(c -> c.name.equalsIgnoreCase(childName)).toList();
    }

    /** The first element on a path of names, or an empty one. */
    Xml at(String... path) {
        Xml element = this;
        for (String step : path) {
            element = element.all(step).stream().findFirst().orElse(ABSENT);
        }
        return element;
    }

    Optional<String> text() {
        // strip() leaves the no-break spaces that come from pasting.
        // A stylesheet writes NaN for a number that it did not find.
        return Optional.of(text.toString().replace('\u00a0', ' ').strip())
                .filter(s -> !s.isEmpty() && !s.equals("NaN"));
    }

    /** Whether {@link #number} will succeed. */
    boolean isNumber() {
        return text().filter(NUMBER.asMatchPredicate()).isPresent();
    }

    /** Absent if the element is, or is empty. */
    Optional<Double> number() {
        if (text().isPresent() && !isNumber()) {
            throw new BadInputException("The XML header's " + name + " is " + Notes.quoted(text().get())
                    + ", which is not one number with a decimal point. Correct the header.");
        }
        return text().map(value -> new BigDecimal(value).doubleValue());
    }

    /** A size or an index, which some writers give as 256.0, or work out in floating point as 255.9996. */
    Optional<Integer> count() {
        return number().map(value -> {
            if (Math.rint(value) < 0 || Math.abs(value - Math.rint(value)) > ROUNDING) {
                throw new BadInputException("The XML header's " + name + " is " + Notes.number(value)
                        + ", where a whole number belongs. Correct the header.");
            }
            return (int) Math.rint(value);
        });
    }
}
