package dev.perennial.internal.admin.status;

import dev.perennial.internal.core.scope.RefusalReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Explains the refusals that can cut a crawl short, and names the flag that lifts each. */
public final class RefusalAdvice {
    private RefusalAdvice() {}

    /** Takes counts by the labels of their reasons. Each sentence begins with its count. */
    public static List<String> of(Map<String, Long> refused) {
        List<String> advice = new ArrayList<>();
        for (RefusalReason reason : RefusalReason.values()) {
            long links = refused.getOrDefault(reason.label(), 0L);
            String cause = switch (reason) {
                case NOFOLLOW -> "on pages that say nofollow; --nofollow ignore follows such links";
                case TOO_DEEP -> "beyond --max-depth";
                case SITE_FULL -> "beyond --max-pages-per-site";
                default -> "";
            };
            if (links > 0 && !cause.isEmpty()) {
                advice.add(String.format(
                        Locale.ROOT, "%,d refused %s %s.", links, links == 1 ? "link was" : "links were", cause));
            }
        }
        return advice;
    }
}
