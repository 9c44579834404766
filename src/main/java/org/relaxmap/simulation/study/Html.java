package org.relaxmap.simulation.study;

import java.util.Base64;
import java.util.Locale;

/** Builds markup. Templates are ours; every text that is put into one is escaped. */
final class Html {
    private final StringBuilder markup = new StringBuilder();

    /** Arguments that are numbers or {@code Html} go in as they are. */
    @SuppressWarnings("AnnotateFormatMethod")
    Html add(String template, Object... arguments) {
        Object[] safe = new Object[arguments.length];
        for (int i = 0; i < safe.length; i++) {
            safe[i] = arguments[i] instanceof Number || arguments[i] instanceof Html
                    ? arguments[i]
                    : escaped(arguments[i].toString());
        }
        markup.append(String.format(Locale.ROOT, template, safe));
        return this;
    }

    Html image(byte[] png, String description) {
        return add(
                "<img alt=\"%s\" src=\"data:image/png;base64,%s\">",
                description, Base64.getEncoder().encodeToString(png));
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    @Override
    public String toString() {
        return markup.toString();
    }
}
