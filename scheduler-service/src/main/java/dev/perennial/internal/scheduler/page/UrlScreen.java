package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.shape.RuleTable;
import dev.perennial.internal.policy.shape.UrlShape;
import dev.perennial.internal.proto.Command;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteRules;
import dev.perennial.internal.proto.SiteRulesOrBuilder;
import dev.perennial.internal.proto.UrlRule;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Applies a site's rules to its new URLs, lets samples through, and releases what the rules no longer hold. */
public final class UrlScreen {
    /** The URL that a rule meets as this one is a sample, and so is each at twice the count before. */
    private static final int FIRST_SAMPLE = 8;

    private static final int PRODUCTIVE_PER_SAMPLE = 64;
    /** Samples by time begin so many least intervals apart, and that doubles with each round of the rules. */
    private static final int INTERVALS_PER_SAMPLE = 60;

    private static final long MAX_SAMPLE_GAP_MS = Duration.ofDays(7).toMillis();
    /** Session ids and times are made afresh at every visit, so no more are kept for one rule. */
    private static final int MAX_HELD_VOLATILE = 1_000;

    private static final int RELEASE_BATCH = 64;

    private final KnownUrls knownUrls;
    private final HeldUrls held;
    private final DerivedLinks links;
    private final PartitionTotals partitionTotals;
    private final CollectionPolicy policy;
    private final boolean forCapture;

    UrlScreen(
            KnownUrls knownUrls,
            HeldUrls held,
            DerivedLinks links,
            PartitionTotals partitionTotals,
            CollectionPolicy policy,
            boolean forCapture) {
        this.knownUrls = knownUrls;
        this.held = held;
        this.links = links;
        this.partitionTotals = partitionTotals;
        this.policy = policy;
        this.forCapture = forCapture;
    }

    /**
     * A new page with its shape, and what becomes of it.
     *
     * @param rule the index of the rule that holds it back, or -1
     * @param dropped it is not even worth a row
     */
    record Verdict(PageState page, int rule, boolean dropped) {}

    Verdict screen(LoadedSite site, PageState page) {
        if (!page.hasTrace() || page.getTrace().getProbe()) {
            return new Verdict(page, -1, false);
        }
        RuleTable table = new RuleTable(site.rules());
        UrlShape shape = table.shapeOf(page.getUrl());
        PageState.Builder shaped = page.toBuilder().setShape(RuleTable.idOf(shape));
        int index = isExempt(page) ? -1 : table.holderOf(shape, page.getTrace());
        if (index < 0 || !links.avoidsTraps(site, Memberships.idsOf(page))) {
            return new Verdict(shaped.build(), -1, false);
        }
        table.edit(index, rule -> rule.setMet(rule.getMet() + 1));
        UrlRule rule = site.rules().getRules(index);
        if (rule.getMet() >= FIRST_SAMPLE && Long.bitCount(rule.getMet()) == 1) {
            shaped.getTraceBuilder().setSample(true);
            return new Verdict(shaped.build(), -1, false);
        }
        boolean isVolatile = page.getRole() == PageRole.PAGE_ROLE_REQUISITE;
        if (rule.getKind() == UrlRule.Kind.KIND_PARAMETER) {
            links.send(page, shape.url().without(rule.getParameter()), page.getTrace());
            isVolatile |= shape.url().hasOpaque(rule.getParameter());
        }
        return new Verdict(shaped.build(), index, isVolatile && rule.getHeld() >= MAX_HELD_VOLATILE);
    }

    /** Takes live records that have left their queues, and returns those to fetch. The rules may be newer than they are. */
    public List<PageState> keepWanted(LoadedSite site, List<PageState> pages) {
        List<PageState> wanted = new ArrayList<>(pages.size());
        List<Verdict> unwanted = new ArrayList<>();
        boolean holding = site.state().getRulesOrBuilder().getHolding();
        for (PageState page : pages) {
            Verdict verdict =
                    holding && PartitionTotals.isUnfetched(page) ? screen(site, page) : new Verdict(page, -1, false);
            if (verdict.rule() < 0) {
                wanted.add(verdict.page());
            } else {
                unwanted.add(verdict);
            }
        }
        if (!unwanted.isEmpty()) {
            knownUrls.prefetch(
                    unwanted.stream().map(verdict -> verdict.page().getUrl()).toList());
        }
        for (Verdict verdict : unwanted) {
            partitionTotals.remove(site, verdict.page());
            held.hold(site, knownUrls.get(site, verdict.page().getUrl()).orElseThrow(), verdict.page(), verdict.rule());
        }
        return wanted;
    }

    /** Returns the row of a held URL after another link to it, which may speak for it more than the first did. */
    KnownUrl reconsider(LoadedSite site, Link link, KnownUrl row) {
        Held reason = row.getHeld();
        if (forCapture || link.getRole() != PageRole.PAGE_ROLE_PAGE || reason.getReason() != Held.Reason.REASON_RULE) {
            return row;
        }
        if (!link.hasTrace()) {
            return held.release(site, link.getUrl(), row, PageState.Builder::clearTrace);
        }
        boolean family = new RuleTable(site.rules()).get(reason.getRule()).getKind() == UrlRule.Kind.KIND_FAMILY;
        return family && link.getTrace().getBarrenRun() == 0
                ? held.release(site, link.getUrl(), row, page -> page.setTrace(link.getTrace()))
                : row;
    }

    /** Queues what has become due among a site's held URLs. A site is changed at each of its visits, so this needs no timer. */
    public void release(LoadedSite site, long now) {
        SiteRulesOrBuilder current = site.state().getRulesOrBuilder();
        if (forCapture || current.getHeld() + current.getAliases() == 0 || site.size(SiteQueue.NEW) >= RELEASE_BATCH) {
            return;
        }
        SiteRules.Builder rules = site.rules();
        boolean avoiding = links.avoidsTraps(site, site.collections());
        for (int i = 0; i < rules.getRulesCount(); i++) {
            while (rules.getRules(i).getHeld() > 0
                    && (!avoiding || !RuleTable.holds(rules.getRules(i)))
                    && site.has(SiteQueue.held(i))
                    && site.size(SiteQueue.NEW) < RELEASE_BATCH) {
                held.releaseNext(site, i, RELEASE_BATCH, page -> {});
            }
        }
        if (rules.getNextRecheckMs() != 0 && (rules.getNextRecheckMs() <= now || !avoiding)) {
            held.recheck(site, avoiding ? now : Long.MAX_VALUE, RELEASE_BATCH);
        }
        if (rules.getHeld() > 0) {
            sample(site, rules, now);
        }
    }

    /** See {@code ACTION_OVERRULE}. */
    public void overrule(LoadedSite site, Command command) {
        RuleTable table = new RuleTable(site.rules());
        if (!command.getUrl().isEmpty()) {
            knownUrls.get(site, command.getUrl()).filter(KnownUrl::hasHeld).ifPresent(row -> {
                table.edit(table.indexOf(row.getHeld().getRule()), rule -> rule.setOverruled(true));
                held.release(site, command.getUrl(), row, page -> page.setOverruled(true));
            });
        } else if (command.getRule() != 0) {
            table.edit(table.indexOf(command.getRule()), rule -> rule.setOverruled(true));
        } else {
            site.rules().setOverruled(true);
            site.state().setKnowledge(site.state().getKnowledge().toBuilder().clearCatchAll());
        }
    }

    /** The operator has said something of it, or it is fetched in order to learn. */
    private static boolean isExempt(PageState page) {
        return page.getTrace().getSample()
                || page.getTrace().getVerifies() != 0
                || page.getDueMs() != 0
                || page.getFailures() > 0
                || isWanted(page);
    }

    static boolean isWanted(PageState page) {
        return page.getOverruled()
                || page.getRole() == PageRole.PAGE_ROLE_SEED
                || page.getFixedIntervalMs() != 0
                || page.getWeight() > 1;
    }

    private void sample(LoadedSite site, SiteRules.Builder rules, long now) {
        boolean timed = rules.getNextSampleMs() != 0 && rules.getNextSampleMs() <= now;
        boolean earned = rules.getProductiveSinceSample() >= PRODUCTIVE_PER_SAMPLE;
        if (!timed && !earned && rules.getNextSampleMs() != 0) {
            return;
        }
        int[] holders = IntStream.range(0, rules.getRulesCount())
                .filter(i -> site.has(SiteQueue.held(i)))
                .toArray();
        if (holders.length == 0) {
            return;
        }
        int next = holders[Math.floorMod(rules.getSampleTurn(), holders.length)];
        if (!earned) {
            long first = INTERVALS_PER_SAMPLE
                    * Math.max(
                            1_000,
                            policy.of(PageState.getDefaultInstance())
                                    .minInterval()
                                    .toMillis());
            rules.setTimedSamples(rules.getTimedSamples() + (timed ? 1 : 0));
            rules.setNextSampleMs(now
                    + (long) Math.min(
                            (double) MAX_SAMPLE_GAP_MS,
                            first * Math.pow(2, (double) rules.getTimedSamples() / holders.length)));
        }
        if (timed || earned) {
            rules.setSampleTurn(rules.getSampleTurn() + 1).clearProductiveSinceSample();
            held.releaseNext(site, next, 1, page -> page.getTraceBuilder().setSample(true));
        }
    }
}
