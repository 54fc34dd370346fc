package dev.perennial.internal.scheduler.site;

import com.google.common.base.CharMatcher;
import com.google.common.base.Strings;
import dev.perennial.internal.proto.Failures;
import java.util.List;

/**
 * The parts of a site that back off by themselves, so that the rest goes on. A part is the longest prefix that two
 * failed URLs share: a directory, a script or a whole origin. Its pages wait in a queue of their own, and one of them
 * is tried after each back-off.
 */
public final class FailingParts {
    private static final int MAX_PARTS = 16;
    private static final CharMatcher LETTER = CharMatcher.inRange('a', 'z').or(CharMatcher.inRange('A', 'Z'));
    private static final CharMatcher DIGIT = CharMatcher.inRange('0', '9');

    private FailingParts() {}

    public static List<Failures.Part> of(LoadedSite site) {
        return site.state().getFailures().getPartsList();
    }

    /** The index of the failing part that the URL lies in, or -1. */
    public static int indexOf(LoadedSite site, String url) {
        List<Failures.Part> parts = of(site);
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i).getFailures() > 0 && url.startsWith(parts.get(i).getPrefix())) {
                return i;
            }
        }
        return -1;
    }

    static void answered(LoadedSite site, String url) {
        if (!site.state().hasFailures()) {
            return;
        }
        int index = indexOf(site, url);
        Failures.Builder failures = site.state().getFailures().toBuilder().setAnsweredSince(url);
        if (index >= 0) {
            failures.setParts(
                    index, failures.getParts(index).toBuilder().clearFailures().clearRetryMs());
        }
        site.state().setFailures(failures);
    }

    /** Returns whether a part takes the blame. If none does, the failure speaks against the host. */
    static boolean failed(LoadedSite site, String url, long now) {
        Failures.Builder failures = site.state().getFailures().toBuilder();
        int index = indexOf(site, url);
        if (index >= 0) {
            Failures.Part part = failures.getParts(index);
            failures.setParts(index, part(part.getPrefix(), part.getFailures() + 1, now));
        } else {
            String prefix = sharedPrefix(failures.getLastFailed(), url);
            if (!url.equals(failures.getLastFailed())
                    && isNarrowerThanHost(site, prefix)
                    && !failures.getAnsweredSince().startsWith(prefix)) {
                index = freeIndex(site);
            }
            if (index == failures.getPartsCount()) {
                failures.addParts(part(prefix, 2, now));
            } else if (index >= 0) {
                failures.setParts(index, part(prefix, 2, now));
            }
            failures.setLastFailed(url).clearAnsweredSince();
        }
        site.state().setFailures(failures);
        return index >= 0;
    }

    /** Lets every part be tried again at once. */
    static void clear(LoadedSite site) {
        if (site.state().hasFailures()) {
            Failures.Builder cleared = Failures.newBuilder();
            of(site).forEach(part -> cleared.addParts(Failures.Part.newBuilder().setPrefix(part.getPrefix())));
            site.state().setFailures(cleared);
        }
    }

    private static Failures.Part part(String prefix, int failures, long now) {
        return Failures.Part.newBuilder()
                .setPrefix(prefix)
                .setFailures(failures)
                .setRetryMs(now + PolitenessTimer.backoff(failures))
                .build();
    }

    /** Ends between two words, and before a number. */
    private static String sharedPrefix(String one, String other) {
        int end = Strings.commonPrefix(one, other).length();
        while (end > 0 && (DIGIT.matches(one.charAt(end - 1)) || splitsWord(one, end) || splitsWord(other, end))) {
            end--;
        }
        return one.substring(0, end);
    }

    private static boolean splitsWord(String url, int at) {
        return at < url.length() && LETTER.matches(url.charAt(at - 1)) && LETTER.matches(url.charAt(at));
    }

    private static boolean isNarrowerThanHost(LoadedSite site, String prefix) {
        int root = prefix.indexOf('/', "https://".length());
        return root >= 0 && (root + 1 < prefix.length() || RobotsCache.hasOtherWorkingOrigin(site, prefix));
    }

    private static int freeIndex(LoadedSite site) {
        List<Failures.Part> parts = of(site);
        for (int i = 0; i < parts.size(); i++) {
            if (parts.get(i).getFailures() == 0 && !site.has(SiteQueue.failing(i))) {
                return i;
            }
        }
        return parts.size() < MAX_PARTS ? parts.size() : -1;
    }
}
