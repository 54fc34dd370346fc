package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.policy.shape.RuleTable;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteRules;
import dev.perennial.internal.proto.SiteRulesOrBuilder;
import dev.perennial.internal.proto.UrlRule;
import java.util.List;

/**
 * Limits the first fetches of a site that await their outcome, or a fast site would be fetched far ahead of what is
 * learned from it. The window opens with each page that is worth its fetch and closes with each that is not.
 */
public final class FirstFetchWindow {
    private static final int INITIAL = 4;
    private static final int TRIAL = 3;
    /** From here on nothing is counted. */
    private static final int OPEN = 128;
    /** The least window grows by one with so many pages, since a few more then waste little. */
    private static final int PAGES_PER_SLOT = 64;
    /** An outcome may be lost, and must not hold up the site. */
    private static final long MAX_WAIT_MS = 2_000;

    private FirstFetchWindow() {}

    /** From when the site may be given more new URLs. */
    public static long opensAt(LoadedSite site) {
        SiteRulesOrBuilder rules = site.state().getRulesOrBuilder();
        return rules.getPending() >= sizeOf(rules) ? rules.getPendingUntilMs() : 0;
    }

    /** How many it may be given now. */
    public static int room(LoadedSite site, long now) {
        SiteRulesOrBuilder rules = site.state().getRulesOrBuilder();
        return sizeOf(rules) - (now < rules.getPendingUntilMs() ? rules.getPending() : 0);
    }

    /**
     * Whether a lease should end with its last page, being the third of a shape that has hardly been tried. The window
     * then closes, as what the site has shown so far says nothing of that shape.
     */
    public static boolean closesAfter(LoadedSite site, List<PageState> pages) {
        int shape = pages.get(pages.size() - 1).getShape();
        if (shape == 0) {
            return false;
        }
        UrlRule rule = new RuleTable(site.rules()).get(shape);
        if (rule.getProductive() + rule.getBarren() >= TRIAL
                || pages.stream().filter(page -> page.getShape() == shape).count() < TRIAL
                || site.rules().getClock() == site.rules().getClosedAt()) {
            return false;
        }
        site.rules().clearWindow().setClosedAt(site.rules().getClock());
        return true;
    }

    public static void taken(LoadedSite site, long now) {
        SiteRules.Builder rules = site.rules();
        if (sizeOf(rules) < OPEN) {
            rules.setPending(now < rules.getPendingUntilMs() ? rules.getPending() + 1 : 1)
                    .setPendingUntilMs(now + MAX_WAIT_MS);
        }
    }

    public static void answered(LoadedSite site, boolean wasted) {
        SiteRules.Builder rules = site.rules();
        long size =
                wasted ? Math.max(INITIAL + rules.getClock() / PAGES_PER_SLOT, sizeOf(rules) / 2) : sizeOf(rules) + 2;
        rules.setWindow((int) Math.min(OPEN, size)).setPending(size >= OPEN ? 0 : Math.max(0, rules.getPending() - 1));
    }

    private static int sizeOf(SiteRulesOrBuilder rules) {
        return Math.max(INITIAL, rules.getWindow());
    }
}
