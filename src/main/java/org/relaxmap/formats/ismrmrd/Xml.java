package org.relaxmap.formats.ismrmrd;

import java.io.StringReader;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/** An XML element. Names match whatever their case, order or namespace, since headers in use break the schema. */
final class Xml {
    private static final Pattern DECLARATION = Pattern.compile("\\A<\\?xml[^>]{0,200}>");
    private static final Pattern ENCODING =
            Pattern.compile("\\A\\s*<\\?xml[^>]{0,100}encoding\\s*=\\s*[\"'](\\w[\\w.-]*)");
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
        String text =
                decode(bytes, notes).replace("\0", "").replace("\uFEFF", "").strip();
        if (text.isEmpty()) {
            throw new BadInputException("The XML header is empty. Convert the scan again.");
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
            return tree(factory.createXMLStreamReader(
                    new StringReader(DECLARATION.matcher(text).replaceFirst(""))));
        } catch (XMLStreamException e) {
            // The parser's own message may quote the patient's name.
            String where =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
            throw new BadInputException("The XML header is not well-formed" + where + ". Look there for a cut-off "
                    + "element or a bare & or <, or convert the scan again.");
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

    /** The bytes outrank the declaration, which is often left unchanged when a header is saved in another encoding. */
    private static String decode(byte[] bytes, Notes notes) {
        Optional<Charset> wide = wideCharset(bytes);
        if (wide.isPresent()) {
            return new String(bytes, wide.get());
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException e) {
            Matcher declared = ENCODING.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
            if (declared.find()
                    && !declared.group(1).matches("(?i)utf.*|.*ascii")
                    && Charset.isSupported(declared.group(1))) {
                return new String(bytes, Charset.forName(declared.group(1)));
            }
            notes.warn(
                    FindingKind.HEADER_ENCODING,
                    "The XML header has bytes that are not UTF-8 and declares no other encoding, so they were read as "
                            + "Windows-1252. The maps are not affected, but accented names may be.");
            return mixed(bytes);
        }
    }

    /** UTF-8 wherever it is valid, since a header may be pieced together from both. */
    private static String mixed(byte[] bytes) {
        String western = new String(bytes, Charset.forName("windows-1252"));
        CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        while (utf8.decode(in, out, true).isError()) {
            out.put(western.charAt(in.position()));
            in.position(in.position() + 1);
        }
        return out.flip().toString();
    }

    private static Optional<Charset> wideCharset(byte[] start) {
        if (start.length < 4) {
            return Optional.empty();
        }
        boolean bigEndian = start[0] == 0 || start[0] == (byte) 0xfe;
        if (start[bigEndian ? 0 : 2] == 0 && start[bigEndian ? 1 : 3] == 0) {
            return Optional.of(bigEndian ? StandardCharsets.UTF_32BE : StandardCharsets.UTF_32LE);
        } else if (bigEndian || start[1] == 0 || start[0] == (byte) 0xff) {
            return Optional.of(bigEndian ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        return Optional.empty();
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
