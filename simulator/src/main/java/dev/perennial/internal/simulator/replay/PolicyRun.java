package dev.perennial.internal.simulator.replay;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.PolicySettings;
import dev.perennial.internal.policy.RevisitAim;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.budget.BudgetPlan;
import dev.perennial.internal.policy.budget.PriceSolver;
import dev.perennial.internal.policy.budget.PricingConfig;
import dev.perennial.internal.policy.longevity.MinHashSketch;
import dev.perennial.internal.policy.predict.RatePredictor;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.simulator.replay.SimulatedFrontier.Site;
import dev.perennial.internal.simulator.replay.SimulatedFrontier.Slot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One crawl by the production policy in virtual time. The budget is a token bucket a few fetches deep, so what a quiet
 * week leaves unspent cannot be spent in a busy one.
 */
final class PolicyRun {
    /** The hint that a new page gets before its first visit, given the changes a second that the crawl has learned. */
    interface Prior {
        Prior NONE = (url, learned, now) -> Hint.getDefaultInstance();

        Hint of(String url, Supplier<List<RatePredictor.Example>> learned, long now);
    }

    private static final double BUCKET_DEPTH = 8;

    /** The price is solved this often per mean interval, where the crawler does it every second. */
    private static final int PRICINGS = 10;

    /**
     * The policy reads time 0 as never, and a trace may start there. A whole week keeps the phase of every periodic
     * page.
     */
    private static final long SHIFT_MS = 7 * 86_400_000;

    private final ChangeScenario scenario;
    private final FreshnessScorer scorer;
    private final Prior prior;
    private final long everyMs;
    private final RevisitPolicy policy;
    private final boolean sketching;
    private final PriceSolver priceSolver;
    private final SimulatedFrontier frontier;
    private final Map<String, Site> sites = new HashMap<>();
    private final List<Slot> slots = new ArrayList<>();
    private final Deque<Integer> undiscovered;
    private FetchPrice price = FetchPrice.DEFAULT;
    private FetchPrice priceAtLastSweep = FetchPrice.DEFAULT;
    private int livePages;
    private double tokens;
    private long now;

    PolicyRun(Settings settings, ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer, Prior prior) {
        this.scenario = scenario;
        this.scorer = scorer;
        this.prior = prior;
        everyMs = pace.stretchedMs();
        policy = new RevisitPolicy(RevisitConfig.from(settings));
        sketching = settings.get(PolicySettings.AIM) == RevisitAim.LONGEVITY;
        priceSolver = new PriceSolver(PricingConfig.from(settings));
        frontier = new SimulatedFrontier(policy);
        undiscovered = IntStream.range(0, scenario.pages().size())
                .boxed()
                .sorted(Comparator.comparingLong(this::createdMs))
                .collect(Collectors.toCollection(ArrayDeque::new));
        now = scenario.startMs() + SHIFT_MS;
    }

    void run() {
        long nextPricing = now;
        while (now <= scenario.endMs() + SHIFT_MS) {
            while (nextCreationMs() <= now) {
                discover(undiscovered.remove());
            }
            if (nextPricing <= now) {
                reprice();
                nextPricing = now + Math.max(1, everyMs / PRICINGS);
            }
            frontier.replanDuePages(price, now);
            for (; tokens >= 1 && frontier.hasDue(); tokens--) {
                revisit(frontier.takeDue());
            }
            double tokensPerMs = (double) livePages / everyMs;
            long next = Math.min(nextPricing, Math.min(nextCreationMs(), frontier.nextDueMs()));
            if (frontier.hasDue()) {
                next = Math.min(next, now + (long) Math.ceil((1 - tokens) / tokensPerMs));
            }
            next = Math.max(next, now + 1);
            tokens = Math.min(BUCKET_DEPTH, tokens + (next - now) * tokensPerMs);
            now = next;
        }
    }

    private long createdMs(int page) {
        return scenario.pages().get(page).createdMs() + SHIFT_MS;
    }

    private long nextCreationMs() {
        return undiscovered.isEmpty() ? Long.MAX_VALUE : createdMs(undiscovered.element());
    }

    private void discover(int index) {
        String url = scenario.pages().get(index).url();
        String origin = WebUrl.parse(url).map(WebUrl::origin).orElse("");
        Site site = sites.computeIfAbsent(origin, key -> new Site());
        if (site.pages.isEmpty() && scenario.sitemaps() != SitemapBehaviour.NONE) {
            fetchFirst(-sites.size(), origin + "/sitemap.xml", PageRole.PAGE_ROLE_SITEMAP, site);
        }
        site.pages.add(fetchFirst(index, url, PageRole.PAGE_ROLE_PAGE, site));
        livePages++;
    }

    private Slot fetchFirst(int index, String url, PageRole role, Site site) {
        PageState fresh = PageState.newBuilder().setUrl(url).setRole(role).build();
        Slot slot = new Slot(index, site, policy.admit(fresh, prior.of(url, this::learnedRates, now), now));
        slots.add(slot);
        accept(slot, false);
        return slot;
    }

    private List<RatePredictor.Example> learnedRates() {
        return slots.stream()
                .filter(slot -> slot.page.getModel().getComparisons() > 0)
                .map(slot -> new RatePredictor.Example(
                        slot.page.getUrl(),
                        policy.forecast(slot.page, slot.site.model, price).changesPerDay() / 86_400))
                .toList();
    }

    private void revisit(Slot slot) {
        accept(slot, slot.index < 0 ? readSitemap(slot.site) : scorer.visit(slot.index, now - SHIFT_MS));
    }

    private void accept(Slot slot, boolean changed) {
        Site site = slot.site;
        PageState before = slot.page;
        boolean sketched = sketching && slot.index >= 0 && (changed || before.getObservedMs() == 0);
        MinHashSketch sketch = sketched ? MinHashSketch.ofFragments(scorer.fragments(slot.index)) : MinHashSketch.NONE;
        RevisitPolicy.Observed observed = policy.observe(before, new LiveVisit(now, changed, 0, sketch), site.model);
        PageState planned = policy.plan(observed.page(), site.model, price, now);
        Outcome.Builder outcome = Outcome.newBuilder().setPage(planned);
        observed.evidence().ifPresent(outcome::setEvidence);
        site.model = policy.learn(site.model, before, outcome.build());
        frontier.schedule(slot, planned);
    }

    private boolean readSitemap(Site site) {
        long[] before = site.listedMs;
        site.listedMs =
                scorer.readSitemap(site.pages.stream().map(slot -> slot.index).toList(), now - SHIFT_MS);
        for (int i = 0; i < site.listedMs.length; i++) {
            if (i >= before.length || site.listedMs[i] > before[i]) {
                Slot slot = site.pages.get(i);
                Hint hint = Hint.newBuilder()
                        .setModifiedMs(site.listedMs[i] + SHIFT_MS)
                        .build();
                policy.hinted(slot.page, hint, now)
                        .ifPresent(page -> frontier.schedule(slot, policy.plan(page, site.model, price, now)));
            }
        }
        return !Arrays.equals(before, site.listedMs);
    }

    private void reprice() {
        Controls controls = Controls.newBuilder()
                .setBudgetPerSecond(livePages * 1000.0 / everyMs)
                .build();
        // The crawler would sweep again within seconds if the first one fell short.
        for (int sweeps = 0; sweeps < 8; sweeps++) {
            BudgetPlan plan = priceSolver.solve(List.of(frontier.status()), controls);
            price = plan.price();
            if (!price.isFarFrom(priceAtLastSweep)) {
                scorer.noteReported(plan.now().freshness(), livePages);
                return;
            }
            priceAtLastSweep = price;
            slots.forEach(slot -> frontier.schedule(slot, policy.plan(slot.page, slot.site.model, price, now)));
        }
    }
}
