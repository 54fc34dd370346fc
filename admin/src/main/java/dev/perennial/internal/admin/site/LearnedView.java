package dev.perennial.internal.admin.site;

import dev.perennial.internal.proto.SiteStatus;
import java.util.Comparator;
import java.util.List;

/**
 * What a site has learned about its URLs.
 *
 * @param held the URLs that its rules hold back
 * @param catchAll it has answered 200 for a made-up URL
 * @param overruled the operator has overruled all of it
 * @param rules those that hold most come first
 */
public record LearnedView(long held, long aliases, boolean catchAll, boolean overruled, List<LearnedRule> rules) {
    static LearnedView of(SiteStatus site) {
        return new LearnedView(
                site.getHeld(),
                site.getAliases(),
                site.getCatchAll(),
                site.getOverruled(),
                site.getRulesList().stream()
                        .map(LearnedRule::of)
                        .sorted(Comparator.comparingLong(LearnedRule::held).reversed())
                        .toList());
    }
}
