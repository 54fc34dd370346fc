package dev.perennial.internal.policy.estimate;

import com.google.common.primitives.Floats;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.Tally;
import dev.perennial.internal.proto.VisitEvidence;

/**
 * Pages with similar URLs are often edited together. A site remembers its latest unexpected changes, a waiting page
 * counts those near it, and the site learns what such a count has been worth.
 *
 * <p>A change is 64 bits: the second at which it was found, the octave of the gap in which it happened, and a key of
 * its URL. The key is short hashes of the URL up to its last slash and up to one, two and four characters more.
 * Nearness is how many of the last three also agree.
 */
public final class SimilarUrlChanges {
    private static final int REMEMBERED = 80;
    private static final int[] NAME_LENGTHS = {1, 2, 4};
    private static final int LEVELS = NAME_LENGTHS.length + 1;
    private static final int HASH_BITS = 5;
    private static final int NAME_BITS = HASH_BITS * NAME_LENGTHS.length;
    private static final int URL_KEY_BITS = 26;

    /** A neighbourhood with more than this share of the changes is too much of the site to single out any page. */
    private static final double CROWDED_DIRECTORY = 0.1;

    private static final double CROWDED_NAME = 0.4;
    private static final int NEVER_CROWDED = 3;

    /** What a new site is taken to have seen: so many changes nearby, and so many that came with them. */
    private static final double ASSUMED_COUNT = 10;

    private static final double ASSUMED_CHANGES = 0.2;

    /** In changes credited and expected. */
    private static final double MEMORY = 300;

    private SimilarUrlChanges() {}

    /** Counts the changes that the site has found near a page since it was last planned. */
    public static ChangeModel countNearbyChanges(PageState page, SiteModel site) {
        ChangeModel model = page.getModel();
        long unseen = site.getChangesNoted() - model.getChangesSeen();
        int remembered = site.getRecentChangesCount();
        if (unseen <= 0 || remembered == 0) {
            return model;
        }
        int urlKey = urlKey(page.getUrl());
        int[] all = new int[LEVELS];
        float[] newChanges = new float[LEVELS];
        int slot = (int) (site.getChangesNoted() % remembered);
        for (int back = 1; back <= remembered; back++) {
            slot = (slot == 0 ? remembered : slot) - 1;
            long change = site.getRecentChanges(slot);
            int differing = ((int) change ^ urlKey) & ((1 << URL_KEY_BITS) - 1);
            if (differing < 1 << NAME_BITS) {
                int level = (Integer.numberOfLeadingZeros(differing) - (Integer.SIZE - NAME_BITS)) / HASH_BITS;
                all[level]++;
                newChanges[level] += back <= unseen ? shareAfter(change, page.getObservedMs()) : 0;
            }
        }
        int thisNear = 0;
        for (int level = LEVELS - 1; level >= 0; level--) {
            thisNear += all[level];
            boolean crowded =
                    thisNear > Math.max(NEVER_CROWDED, remembered * (level == 0 ? CROWDED_DIRECTORY : CROWDED_NAME));
            newChanges[level] = (crowded ? 0 : newChanges[level]) + count(model, level);
        }
        ChangeModel.Builder noticed =
                model.toBuilder().setChangesSeen(site.getChangesNoted()).clearNearChanges();
        return (Floats.max(newChanges) > 0 ? noticed.addAllNearChanges(Floats.asList(newChanges)) : noticed).build();
    }

    /** The chance that the page has changed along with its neighbours. */
    public static double changeChance(ChangeModel page, SiteModel site) {
        return PoissonModel.changed(hazard(page, site));
    }

    /** Remembers a change if the page's history made it less likely than not. */
    public static void recordChange(SiteModel.Builder site, String url, VisitEvidence visit, long foundMs) {
        if (!visit.getChanged() || visit.getExpected() >= 0.5) {
            return;
        }
        long octave = Math.max(0, Math.round(Math.log(visit.getGapS()) / Math.log(2)));
        long change = (foundMs / 1000) << Integer.SIZE | octave << URL_KEY_BITS | urlKey(url);
        if (site.getRecentChangesCount() < REMEMBERED) {
            site.addRecentChanges(change);
        } else {
            site.setRecentChanges((int) (site.getChangesNoted() % site.getRecentChangesCount()), change);
        }
        site.setChangesNoted(site.getChangesNoted() + 1);
    }

    /** One step of expectation maximisation: a change is credited to each cause by its part of the hazard. */
    public static void learn(SiteModel.Builder next, SiteModel site, ChangeModel before, VisitEvidence visit) {
        double own = -Math.log1p(-visit.getExpected());
        // A page that would have changed anyway tells nothing about its neighbours.
        if (before.getNearChangesCount() == 0 || !(own < 1)) {
            return;
        }
        double credit = visit.getChanged() ? 1 / PoissonModel.changed(own + hazard(before, site)) : 0;
        next.clearNeighbours();
        for (int level = 0; level < LEVELS; level++) {
            Tally tally = tally(site, level);
            double expected = count(before, level) * changesPerNearbyChange(site, level);
            double kept = 1 - Math.min(0.1, expected * (1 + credit) / MEMORY);
            next.addNeighbours(Tally.newBuilder()
                    .setVisits((float) (tally.getVisits() * kept + count(before, level)))
                    .setFound((float) (tally.getFound() * kept + expected * credit)));
        }
    }

    /** Only the part of a change's gap that lies after our own last visit can hold an edit that we missed. */
    private static float shareAfter(long change, long observedMs) {
        double after = (double) (change >>> Integer.SIZE) - observedMs / 1e3;
        return (float) Math.max(0, Math.min(1, Math.scalb(after, -((int) change >>> URL_KEY_BITS))));
    }

    private static double hazard(ChangeModel page, SiteModel site) {
        double hazard = 0;
        for (int level = 0; level < page.getNearChangesCount(); level++) {
            hazard += page.getNearChanges(level) * changesPerNearbyChange(site, level);
        }
        return hazard;
    }

    /** The changes to expect of a page for each one found so near it. */
    private static double changesPerNearbyChange(SiteModel site, int level) {
        Tally tally = tally(site, level);
        return (tally.getFound() + ASSUMED_CHANGES) / (tally.getVisits() + ASSUMED_COUNT);
    }

    private static Tally tally(SiteModel site, int level) {
        return level < site.getNeighboursCount() ? site.getNeighbours(level) : Tally.getDefaultInstance();
    }

    private static float count(ChangeModel page, int level) {
        return level < page.getNearChangesCount() ? page.getNearChanges(level) : 0;
    }

    private static int urlKey(String url) {
        int query = url.indexOf('?');
        int name = url.lastIndexOf('/', (query < 0 ? url.length() : query) - 2) + 1;
        int urlKey = hash(url, name, URL_KEY_BITS - NAME_BITS);
        for (int length : NAME_LENGTHS) {
            urlKey = urlKey << HASH_BITS | hash(url, Math.min(url.length(), name + length), HASH_BITS);
        }
        return urlKey;
    }

    private static int hash(String url, int length, int bits) {
        return (url.substring(0, length).hashCode() * 0x9e3779b9) >>> (Integer.SIZE - bits);
    }
}
