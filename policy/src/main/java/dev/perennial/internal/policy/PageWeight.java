package dev.perennial.internal.policy;

import dev.perennial.internal.policy.search.SearchWeight;
import dev.perennial.internal.proto.PageState;

/** The one place that says how much a page counts in revisit planning, against 1 for an ordinary page. */
public final class PageWeight {
    private PageWeight() {}

    /** What it is worth to keep the page's copy current. */
    public static double of(PageState page) {
        return base(page) * SearchWeight.of(page);
    }

    /** The operator's weight times the page's importance, which also applies to the new pages that it leads to. */
    static double base(PageState page) {
        return orOne(page.getWeight()) * orOne(page.getImportance());
    }

    private static double orOne(float factor) {
        return factor > 0 ? factor : 1;
    }
}
