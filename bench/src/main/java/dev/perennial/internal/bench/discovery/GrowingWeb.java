package dev.perennial.internal.bench.discovery;

import dev.perennial.internal.simulator.crawl.VirtualClock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Sites that keep publishing. Each has a front page and four sections, which list their latest ten articles, and a copy
 * of each section for printing. Every second site shows only half of its articles on the front page; the others have
 * lists whose teaser changes every ten minutes. Every third has its latest three in a sidebar on every article. An article
 * links to the one before it, so none is ever lost, and a fifth of them have a second page.
 */
final class GrowingWeb {
    static final long START = VirtualClock.START;
    static final long DAY = 86_400_000;

    private static final int SITES = 6;
    private static final int SECTIONS = 4;
    private static final int LISTED = 10;
    private static final int SIDEBAR = 3;
    private static final long TEASER_MS = 600_000;

    /** A list has no edits, and is as current as its entries. */
    record Page(
            int id,
            String url,
            long createdMs,
            List<Long> editsMs,
            List<Page> links,
            List<Listing> lists,
            boolean teaser) {}

    /** The latest so many of some articles, which are in the order of their creation. */
    record Listing(List<Page> articles, int length, boolean sidebar) {
        List<Page> at(long time) {
            int end = articles.size();
            while (end > 0 && articles.get(end - 1).createdMs() > time) {
                end--;
            }
            return articles.subList(Math.max(0, end - length), end);
        }
    }

    private final List<Page> pages = new ArrayList<>();
    private final Map<String, Page> byUrl = new HashMap<>();
    private final List<String> seeds = new ArrayList<>();
    private final RandomGenerator random;
    private final long endMs;
    private final double editSpeed;

    /**
     * @param archived the articles that each section has at the start
     * @param editSpeed at 1, three articles in five are edited, from every other day to once in 200
     */
    GrowingWeb(long seed, int archived, double editSpeed, int days) {
        random = new SplittableRandom(seed);
        endMs = START + days * DAY;
        this.editSpeed = editSpeed;
        for (int site = 0; site < SITES; site++) {
            addSite(site, archived);
        }
    }

    List<String> seeds() {
        return seeds;
    }

    List<Page> pages() {
        return pages;
    }

    Optional<Page> page(String url, long time) {
        return Optional.ofNullable(byUrl.get(url)).filter(page -> page.createdMs() <= time);
    }

    static List<Page> links(Page page, long time) {
        return Stream.concat(page.links().stream(), page.lists().stream().flatMap(list -> list.at(time).stream()))
                .toList();
    }

    /** Stands for the page's own text, without the sidebar. */
    static long version(Page page, long time) {
        long version = page.teaser() ? time / TEASER_MS : 0;
        version += page.editsMs().stream().filter(edit -> edit <= time).count();
        for (Listing list : page.lists()) {
            for (Page article : list.sidebar() ? List.<Page>of() : list.at(time)) {
                version = 31 * version + article.id();
            }
        }
        return version;
    }

    static String html(Page page, long time) {
        StringBuilder html = new StringBuilder("<title>" + words(page.id(), 4) + "</title><main><p>");
        html.append(words(page.id() + 1_000_003 * version(page, time), 30)).append("</p>");
        page.links().forEach(link -> html.append(anchor(link)));
        for (Listing list : page.lists()) {
            html.append(list.sidebar() ? "</main><aside><ul>" : "<ul>");
            list.at(time).forEach(article -> html.append("<li>").append(anchor(article)));
        }
        return html.toString();
    }

    private void addSite(int site, int archived) {
        String root = "http://site" + site + ".test/";
        boolean teaser = site % 2 == 0;
        List<Page> featured = new ArrayList<>();
        List<Listing> sidebar = site % 3 == 0 ? List.of(new Listing(featured, SIDEBAR, true)) : List.of();
        Page front = add(root, 0, List.of(), List.of(new Listing(featured, LISTED, false)), teaser);
        seeds.add(root);
        for (int number = 0; number < SECTIONS; number++) {
            String path = root + words(number, 1) + "/";
            List<Page> articles = articles(path, archived, sidebar);
            articles.stream().filter(article -> teaser || random.nextBoolean()).forEach(featured::add);
            List<Listing> latest = List.of(new Listing(articles, LISTED, false));
            Page section = add(path, 0, List.of(), latest, teaser);
            section.links().addAll(List.of(articles.get(0), add(path + "print", 0, List.of(), latest, teaser)));
            front.links().add(section);
        }
        featured.sort(Comparator.comparingLong(Page::createdMs));
    }

    /** Those that are there at the start form a binary tree. From 0.1 to 4 are added a day. */
    private List<Page> articles(String path, int archived, List<Listing> sidebar) {
        List<Page> articles = new ArrayList<>();
        for (int i = 0; i < archived; i++) {
            articles.add(add(path + i, 0, edits(START), sidebar, false));
            if (i > 0) {
                articles.get((i - 1) / 2).links().add(articles.get(i));
            }
        }
        for (long created : poisson(START, logUniform(0.1, 4))) {
            Page article = add(path + articles.size(), created, edits(created), sidebar, false);
            article.links().add(articles.get(articles.size() - 1));
            if (random.nextInt(5) == 0) {
                article.links().add(add(article.url() + "-more", created, edits(created), sidebar, false));
            }
            articles.add(article);
        }
        return articles;
    }

    private Page add(String url, long created, List<Long> edits, List<Listing> lists, boolean teaser) {
        Page page = new Page(pages.size(), url, created, edits, new ArrayList<>(), lists, teaser);
        pages.add(page);
        byUrl.put(url, page);
        return page;
    }

    private List<Long> edits(long from) {
        return random.nextInt(5) < 2 ? List.of() : poisson(from, editSpeed * logUniform(0.005, 0.5));
    }

    private List<Long> poisson(long from, double perDay) {
        LongStream.Builder times = LongStream.builder();
        for (long time = from; (time += (long) (random.nextExponential() * DAY / perDay)) < endMs; ) {
            times.add(time);
        }
        return times.build().boxed().toList();
    }

    private double logUniform(double min, double max) {
        return min * Math.pow(max / min, random.nextDouble());
    }

    private static String anchor(Page page) {
        return "<a href=\"" + page.url() + "\">" + words(page.id(), 4) + "</a> ";
    }

    private static String words(long seed, int count) {
        RandomGenerator letters = new SplittableRandom(seed);
        StringBuilder text = new StringBuilder();
        for (int syllable = 0; syllable < 3 * count; syllable++) {
            text.append(syllable > 0 && syllable % 3 == 0 ? " " : "")
                    .append("bdfgklmnprst".charAt(letters.nextInt(12)))
                    .append("aeiou".charAt(letters.nextInt(5)));
        }
        return text.toString();
    }
}
