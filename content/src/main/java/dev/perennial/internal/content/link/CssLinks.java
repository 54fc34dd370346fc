package dev.perennial.internal.content.link;

import java.util.HexFormat;

/** Finds url(), @import and image-set() in CSS, passing over comments and other strings (CSS Syntax, section 4). */
public final class CssLinks {
    private final String css;
    private final LinkCollector links;
    private int at;

    private CssLinks(String css, LinkCollector links) {
        this.css = css;
        this.links = links;
    }

    public static void read(String css, LinkCollector links) {
        new CssLinks(css, links).scan();
    }

    private void scan() {
        boolean importing = false;
        boolean namespace = false;
        // How deep in the parentheses of an image-set(), whose own strings are URLs.
        int imageSet = 0;
        while (at < css.length()) {
            char c = css.charAt(at++);
            if (c == '/' && css.startsWith("*", at)) {
                int end = css.indexOf("*/", at + 1);
                at = end < 0 ? css.length() : end + 2;
            } else if (c == '\\') {
                at++;
            } else if (c == '"' || c == '\'') {
                String text = until(c);
                if (importing || imageSet == 1) {
                    links.requisite(text);
                }
                importing = false;
            } else if (c == '@') {
                importing = css.regionMatches(true, at, "import", 0, 6);
                namespace = css.regionMatches(true, at, "namespace", 0, 9);
            } else if (c == '(' && follows("url")) {
                String url = url();
                if (!namespace) {
                    links.requisite(url);
                }
                importing = false;
            } else if (c == '(' && (imageSet > 0 || follows("image-set"))) {
                imageSet++;
            } else if (c == ')' && imageSet > 0) {
                imageSet--;
            } else if (c == ';' || c == '{' || c == '}') {
                importing = false;
                namespace = false;
                imageSet = 0;
            }
        }
    }

    private boolean follows(String function) {
        int start = at - 1 - function.length();
        return css.regionMatches(true, start, function, 0, function.length())
                && (start == 0 || !Character.isLetterOrDigit(css.charAt(start - 1)));
    }

    private String url() {
        while (at < css.length() && css.charAt(at) <= ' ') {
            at++;
        }
        if (css.startsWith("\"", at) || css.startsWith("'", at)) {
            String url = until(css.charAt(at++));
            until(')');
            return url;
        }
        return until(')').strip();
    }

    /** Reads past a closing character or the end of the line, undoing escapes. What is too long for a URL is cut. */
    private String until(char close) {
        StringBuilder text = new StringBuilder();
        while (at < css.length()) {
            int c = css.charAt(at++);
            if (c == close || (c == '\n' && close != ')')) {
                break;
            }
            c = c == '\\' && at < css.length() ? escaped() : c;
            if (c != '\n' && text.length() <= LinkCollector.MAX_URL_CHARS) {
                text.appendCodePoint(c);
            }
        }
        return text.toString();
    }

    private int escaped() {
        int start = at;
        while (at < css.length() && at - start < 6 && HexFormat.isHexDigit(css.charAt(at))) {
            at++;
        }
        if (at == start) {
            return css.charAt(at++);
        }
        int code = HexFormat.fromHexDigits(css, start, at);
        if (at < css.length() && css.charAt(at) <= ' ') {
            at++;
        }
        return code > 0 && Character.isValidCodePoint(code) ? code : 0xfffd;
    }
}
