package dev.perennial.internal.content.article;

import org.jsoup.nodes.Element;

/** Tells tables of data from those that lay out a page. */
final class DataTable {
    private static final int MAX_BREAKS_IN_CELL = 6;

    private DataTable() {}

    /** It stops at the first table within, so asking about every table of a page reads each element once. */
    static boolean is(Element table) {
        if (table.attr("role").equals("presentation")) {
            return false;
        }
        int rows = 0;
        int cells = 0;
        int breaks = 0;
        boolean headed = false;
        for (Element element : table) {
            switch (element.normalName()) {
                case "tr" -> rows++;
                case "td", "th" -> {
                    cells++;
                    breaks = 0;
                    headed |= element.nameIs("th");
                }
                case "p", "br", "li", "div" -> breaks++;
                case "table", "h1", "h2", "pre", "form" -> {
                    if (!element.equals(table)) {
                        return false;
                    }
                }
                default -> {}
            }
            if (breaks > MAX_BREAKS_IN_CELL && !headed) {
                return false;
            }
        }
        return headed || (rows > 1 && cells > rows);
    }
}
