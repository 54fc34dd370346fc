package dev.perennial.internal.simulator.web;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A web of many sites as a pure function of a plan and the time, so it serves real and virtual clocks alike. Every page
 * can be reached from its site's front page.
 */
public final class SyntheticWeb {
    /** Every site links to pages under this path, and its robots.txt forbids them. */
    public static final String FORBIDDEN = "/private/";

    /** About how many links a page has. */
    static final int LINKS = 10;

    private static final int LIVE_STORIES = 5;
    private static final int STORY_PERIODS = 10;
    private static final int CHILDREN = 4;
    private static final Pattern INDEX = Pattern.compile("-(\\d{1,18})\\.html$");

    private final WebPlan plan;

    public SyntheticWeb(WebPlan plan) {
        this.plan = plan;
    }

    public WebPlan plan() {
        return plan;
    }

    /** The pages that a site always has, the front page first. */
    public List<WebPage> pages(int site) {
        return IntStream.range(0, plan.pages()).mapToObj(i -> page(site, i)).toList();
    }

    /** The stories that exist at a moment, newest first. Each new version of the front page brings one. */
    public List<WebPage> stories(int site, long timeMs) {
        if (!hasNews(site)) {
            return List.of();
        }
        long newest = page(site, 0).versionAt(timeMs);
        return LongStream.range(0, Math.min(LIVE_STORIES, newest + 1))
                .mapToObj(age -> page(site, plan.pages() + newest - age))
                .toList();
    }

    /** The page that has, had or will have this path. */
    public Optional<WebPage> find(int site, String path) {
        Matcher number = INDEX.matcher(path);
        long index = number.find() ? Long.parseLong(number.group(1)) : 0;
        if (index >= plan.pages() && !hasNews(site)) {
            return Optional.empty();
        }
        return Optional.of(page(site, index)).filter(page -> page.path().equals(path));
    }

    public boolean hasSitemap(int site) {
        return site % 3 == 1;
    }

    /** The index counts the permanent pages first, and then the stories. */
    public WebPage page(int site, long index) {
        long key = keyOf(site, index);
        RandomGenerator random = HashRandom.of(key, -1);
        boolean noisy = isAmong(site, plan.noisyShare(), 0.25);
        long period = random.nextDouble() < plan.staticShare() ? 0 : period(random.nextDouble());
        long created = Long.MIN_VALUE;
        long gone = Long.MAX_VALUE;
        if (index == 0 && hasNews(site)) {
            period = STORY_PERIODS * plan.fastest().toMillis();
        } else if (index >= plan.pages()) {
            WebPage front = page(site, 0);
            period = 0;
            created = front.startOfVersion(index - plan.pages());
            gone = front.startOfVersion(index - plan.pages() + LIVE_STORIES);
        }
        return new WebPage(
                site, index, pathOf(site, index), period, validator(site, period, noisy), noisy, created, gone, key);
    }

    String pathOf(int site, long index) {
        if (index == 0) {
            return "/";
        }
        RandomGenerator random = HashRandom.of(keyOf(site, index), -2);
        String subject = ProseGenerator.subject(random);
        String section = index < plan.pages() ? ProseGenerator.section(random) : "news";
        return "/" + section + "/" + ProseGenerator.slug(subject) + "-" + index + ".html";
    }

    String titleOf(int site, long index) {
        RandomGenerator random = HashRandom.of(keyOf(site, index), -2);
        return index == 0
                ? ProseGenerator.siteName(site)
                : ProseGenerator.title(ProseGenerator.subject(random), random);
    }

    /** The permanent pages that a page links to: its children in a tree over the site, then any. */
    public List<Long> linksOf(WebPage page) {
        List<Long> links = new ArrayList<>();
        for (long child = 1; child <= CHILDREN && page.index() * CHILDREN + child < plan.pages(); child++) {
            links.add(page.index() * CHILDREN + child);
        }
        RandomGenerator random = HashRandom.of(page.key(), -3);
        // Three more lead to the front page, a forbidden page and another site.
        while (links.size() < LINKS - 3) {
            links.add(random.nextLong(plan.pages()));
        }
        return links;
    }

    private boolean hasNews(int site) {
        return isAmong(site, plan.newsShare(), 0.75);
    }

    /** Spreads a share evenly over the sites, so that even a small web has its part of each kind. */
    private static boolean isAmong(int site, double share, double offset) {
        return Math.floor((site + 1) * share + offset) > Math.floor(site * share + offset);
    }

    private long period(double quantile) {
        double fastest = (double) plan.fastest().toMillis();
        return Math.round(fastest * Math.pow((double) plan.slowest().toMillis() / fastest, quantile));
    }

    private static WebPage.Validator validator(int site, long periodMs, boolean noisy) {
        if (noisy || site % 5 == 4) {
            return WebPage.Validator.NONE;
        }
        // Last-Modified counts whole seconds, and must not hide a change.
        boolean tooFast = periodMs > 0 && periodMs < 2000;
        return site % 2 == 0 || tooFast ? WebPage.Validator.ETAG : WebPage.Validator.LAST_MODIFIED;
    }

    private long keyOf(int site, long index) {
        return HashRandom.key(HashRandom.key(plan.seed(), site), index);
    }
}
