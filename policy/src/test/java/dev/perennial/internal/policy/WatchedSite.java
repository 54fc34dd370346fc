package dev.perennial.internal.policy;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteModel;
import java.util.function.LongBinaryOperator;

/** One site's model, and the steps that the services take around the policy. */
public final class WatchedSite {
    public static final long START = 1_700_000_012_345L;
    static final long MINUTE = 60_000;
    public static final long HOUR = 60 * MINUTE;
    public static final long DAY = 24 * HOUR;

    public final RevisitPolicy policy;
    public SiteModel model = SiteModel.getDefaultInstance();
    FetchPrice price = FetchPrice.DEFAULT;

    public WatchedSite(Settings settings) {
        policy = new RevisitPolicy(RevisitConfig.from(settings));
    }

    public PageState discover(String path, long now) {
        PageState fresh =
                PageState.newBuilder().setUrl("https://example.org" + path).build();
        return visit(policy.admit(fresh, Hint.getDefaultInstance(), now), LiveVisit.of(now, true));
    }

    public PageState visit(PageState before, LiveVisit liveVisit) {
        RevisitPolicy.Observed observed = policy.observe(before, liveVisit, model);
        PageState page = policy.plan(observed.page(), model, price, liveVisit.timeMs());
        Outcome.Builder outcome = Outcome.newBuilder().setPage(page);
        observed.evidence().ifPresent(outcome::setEvidence);
        model = policy.learn(model, before, outcome.build());
        model = policy.recount(model, before.getDemandBin(), page.getDemandBin());
        return page;
    }

    /** Plans the page again whenever it asks to be, until it is due. */
    PageState due(PageState page) {
        PageState planned = policy.plan(page, model, price, page.getDueMs());
        return planned.getDueMs() > page.getDueMs() ? due(planned) : planned;
    }

    /** Makes the planned visits to a page, which has so many changes between two moments. */
    PageState follow(PageState page, long until, LongBinaryOperator changes) {
        PageState current = page;
        for (PageState due = due(page); due.getDueMs() <= until; due = due(current)) {
            boolean changed = changes.applyAsLong(due.getObservedMs(), due.getDueMs()) > 0;
            current = visit(due, LiveVisit.of(due.getDueMs(), changed));
        }
        return current;
    }

    long waitOf(PageState page) {
        return policy.forecast(page, model, price).visitMs() - page.getObservedMs();
    }
}
