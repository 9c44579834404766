package org.relaxmap.formats.twix;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds single values in Siemens's tree of parameters, such as {@code <ParamLong."Name"> { <Visible> "true" 3 }}, without
 * building the tree. An empty pair of braces means zero.
 */
record XProtocol(String text) {
    /** Enough for the widest receiver's list of coils. */
    private static final int MAX_TOKENS = 20_000;

    /** The value of the first parameter of this name. */
    Optional<String> text(String name) {
        List<String> body = body(name);
        int depth = 0;
        for (int i = 0; i < body.size(); i++) {
            String token = body.get(i);
            boolean ofAttribute = i > 0 && body.get(i - 1).startsWith("<");
            depth += nesting(token);
            if (depth == 0 && !ofAttribute && !token.startsWith("<") && !token.equals("}")) {
                return Optional.of(token.replace("\"", "").strip()).filter(value -> !value.isEmpty());
            }
        }
        return Optional.empty();
    }

    double number(String name) {
        return text(name).map(XProtocol::numberOrZero).orElse(0.0);
    }

    static double numberOrZero(String token) {
        return token.matches("[-+]?\\d{1,20}(\\.\\d{0,30})?([eE][-+]?\\d{1,2})?") ? Double.parseDouble(token) : 0;
    }

    /** The tags, braces, quoted strings and words between a parameter's braces. */
    List<String> body(String name) {
        List<String> tokens = new ArrayList<>();
        int tag = text.indexOf(".\"" + name + "\">");
        int at = tag < 0 ? -1 : text.indexOf('{', tag);
        int depth = 0;
        while (at >= 0 && at < text.length() && tokens.size() < MAX_TOKENS) {
            int end = endOfToken(at);
            if (text.charAt(at) > ' ') {
                String token = text.substring(at, end);
                depth += nesting(token);
                if (depth == 0) {
                    return tokens.subList(1, tokens.size());
                }
                tokens.add(token);
            }
            at = end;
        }
        return List.of();
    }

    private static int nesting(String token) {
        return token.equals("{") ? 1 : token.equals("}") ? -1 : 0;
    }

    private int endOfToken(int start) {
        char first = text.charAt(start);
        int end = start + 1;
        if (first == '<' || first == '"') {
            do {
                int close = text.indexOf(first == '<' ? '>' : '"', end);
                end = close < 0 ? text.length() : close + 1;
                // Two quotes inside a string stand for one.
            } while (first == '"' && text.startsWith("\"", end) && ++end < text.length());
        } else if (isInWord(first)) {
            while (end < text.length() && isInWord(text.charAt(end))) {
                end++;
            }
        }
        return end;
    }

    private static boolean isInWord(char c) {
        return c > ' ' && c != '{' && c != '}' && c != '<' && c != '"';
    }
}
