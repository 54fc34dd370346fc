package dev.perennial.internal.bench.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Writes the pages of a web, each always the same. A page links to its children in a tree, so that all are reachable;
 * the rest of its links are the site's menu, other pages of the site, two pages elsewhere and one that is forbidden.
 */
final class PageWriter {
    static final String FORBIDDEN = "/private/";

    private static final int CHILDREN = 8;
    private static final int FOREIGN = 2;

    private final WebShape shape;
    private final int port;
    private final TextPassages passages = new TextPassages();

    PageWriter(WebShape shape, int port) {
        this.shape = shape;
        this.port = port;
    }

    void write(int site, int page, ByteBuffer out) {
        int start = out.position();
        RandomGenerator random = new SplittableRandom((long) site << 32 | page);
        put(out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><title>");
        out.put(passages.phrase(random));
        put(out, " " + site + "." + page + "</title></head>\n<body><nav class=\"menu\"><ul>\n");
        int menu = shape.links() * 3 / 8;
        RandomGenerator labels = new SplittableRandom(~site);
        for (int item = 0; item < menu; item++) {
            link(out, item == 1 ? FORBIDDEN + "account" : WebShape.path(item % shape.pagesPerSite()), labels);
        }
        put(out, "</ul></nav>\n<main><article>\n");
        int others = Math.max(0, shape.links() - menu);
        do {
            out.put(passages.block(random));
        } while (out.position() - start < shape.pageBytes() - 64 * others - 250);
        put(out, "</article></main>\n<aside class=\"related\"><ul>\n");
        for (int child = CHILDREN * page + 1; child <= CHILDREN * (page + 1) && child < shape.pagesPerSite(); child++) {
            link(out, WebShape.path(child), random);
            others--;
        }
        for (; others > 0; others--) {
            String origin =
                    others > FOREIGN ? "" : "http://" + WebShape.address(random.nextInt(shape.sites())) + ":" + port;
            link(out, origin + WebShape.path(random.nextInt(shape.pagesPerSite())), random);
        }
        put(out, "</ul></aside>\n</body></html>\n");
    }

    private void link(ByteBuffer out, String target, RandomGenerator random) {
        put(out, "<li><a href=\"" + target + "\">");
        out.put(passages.phrase(random));
        put(out, "</a></li>\n");
    }

    private static void put(ByteBuffer out, String text) {
        out.put(text.getBytes(UTF_8));
    }
}
