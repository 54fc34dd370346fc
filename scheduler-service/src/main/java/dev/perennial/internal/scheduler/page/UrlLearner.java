package dev.perennial.internal.scheduler.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.shape.FirstFetch;
import dev.perennial.internal.policy.shape.RuleTable;
import dev.perennial.internal.policy.shape.UrlShape;
import dev.perennial.internal.proto.CatchAll;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.LinkTrace;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageTraits;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteRules;
import dev.perennial.internal.proto.UrlRule;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.scheduler.site.FirstFetchWindow;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.List;
import java.util.Optional;

/** Learns from each first fetch what its URL was worth, and takes aliases and probes off the schedule. */
final class UrlLearner {
    private static final int REPEATS_BEFORE_PROBE = 6;
    private static final int MAX_PROBES = 16;
    /** An alias that may not last is fetched again after so many least intervals. */
    private static final int INTERVALS_TO_EARLY_RECHECK = 60;

    private static final int INTERVALS_TO_RECHECK = 7 * 24 * 60;

    private final KnownUrls knownUrls;
    private final HeldUrls held;
    private final AliasFinder aliases;
    private final DerivedLinks links;
    private final PageMemberships memberships;
    private final PartitionTotals partitionTotals;
    private final CollectionPolicy policy;

    UrlLearner(
            KnownUrls knownUrls,
            HeldUrls held,
            AliasFinder aliases,
            DerivedLinks links,
            PageMemberships memberships,
            PartitionTotals partitionTotals,
            CollectionPolicy policy) {
        this.knownUrls = knownUrls;
        this.held = held;
        this.aliases = aliases;
        this.links = links;
        this.memberships = memberships;
        this.partitionTotals = partitionTotals;
        this.policy = policy;
    }

    /** Returns the outcome to go on with, or nothing if the page has been dealt with and has no event. */
    Optional<Outcome> review(LoadedSite site, PageState before, Outcome outcome, CollectionPrices prices, long now) {
        PageTraits traits = outcome.getTraits();
        if (before.getTrace().getProbe()) {
            FirstFetchWindow.answered(site, false);
            probed(site, before, outcome);
            return Optional.empty();
        }
        if (before.getTicket() != 0 || before.getReread() || before.getPresence() != Presence.PRESENCE_UNKNOWN) {
            return Optional.of(withoutBorrowedChanges(
                    site,
                    before,
                    before.hasTrace()
                            ? outcome.toBuilder()
                                    .setPage(outcome.getPage().toBuilder().clearTrace())
                                    .build()
                            : outcome));
        }
        boolean seed = before.getRole() == PageRole.PAGE_ROLE_SEED;
        if (seed && traits.getNofollow()) {
            partitionTotals.totals().setNofollowSeeds(partitionTotals.totals().getNofollowSeeds() + 1);
        }
        boolean avoiding = links.avoidsTraps(site, Memberships.idsOf(before));
        boolean live = outcome.getPage().getPresence() == Presence.PRESENCE_LIVE && !before.getOverruled();
        boolean redirected =
                live && !traits.getRedirectTarget().isEmpty() && before.getRole() != PageRole.PAGE_ROLE_REQUISITE;
        boolean targetKnown = redirected && aliases.isKnown(site, traits.getRedirectTarget());
        Optional<Held.Builder> alias = Optional.empty();
        if (redirected && (avoiding || (seed && !aliases.isInScope(before, traits)))) {
            alias = aliases.byRedirect(site, before, traits, prices, now);
        }
        if (alias.isEmpty() && live && avoiding && !UrlScreen.isWanted(before)) {
            alias = aliases.byContent(site, before, outcome.getPage(), traits);
            if (alias.isEmpty() && aliases.awaitsCanonical(site, before, traits)) {
                requeueBehindCanonical(site, before);
                return Optional.empty();
            }
        }
        Optional<FirstFetch> fetch = classify(outcome, alias, redirected, targetKnown);
        boolean wasted = avoiding && before.getAliasOf().isEmpty() && learn(site, before, traits, fetch);
        if (before.hasTrace()) {
            FirstFetchWindow.answered(site, wasted);
        }
        if (alias.isPresent()) {
            unschedule(site, before, traits, alias.get(), now);
            return Optional.empty();
        }
        Outcome.Builder kept = outcome.toBuilder();
        if (!PartitionTotals.isUnfetched(before) || outcome.getPage().getPresence() != Presence.PRESENCE_UNKNOWN) {
            kept.getPageBuilder()
                    .clearTrace()
                    .clearAliasOf()
                    .clearAwaitedCanonical()
                    .setSecondary(fetch.filter(FirstFetch::isSecondary).isPresent());
        }
        return Optional.of(kept.build());
    }

    /**
     * The event with the page's aliases, and marked if the page only mirrors others. Two pages may have been the same by chance, so duplicates are fetched again at
     * their original's first change, and when it is gone.
     */
    ChangeEvent annotate(LoadedSite site, PageState page, Outcome outcome, ChangeEvent reported) {
        ChangeEvent event = isSecondary(site, page, outcome.getTraits())
                ? reported.toBuilder().setSecondary(true).build()
                : reported;
        List<String> names = held.aliasesOf(site, page.getUrl());
        if (names.isEmpty()) {
            return event;
        }
        if (event.getKind() != ChangeKind.CHANGE_KIND_NEW && page.getTicket() == 0) {
            knownUrls.getAll(site, names).forEach((url, row) -> {
                if (row.getHeld().getReason() == Held.Reason.REASON_DUPLICATE
                        && row.getFiled().getRole() != PageRole.PAGE_ROLE_REQUISITE
                        && (!row.getHeld().getConfirmed() || event.getKind() == ChangeKind.CHANGE_KIND_GONE)) {
                    held.release(site, url, row, alias -> {});
                }
            });
        }
        return event.toBuilder().addAllAliases(names).build();
    }

    /** The samples of a barren shape stay on the schedule, and would repeat every edit of the pages that they show. */
    private boolean isSecondary(LoadedSite site, PageState page, PageTraits traits) {
        if (!(traits.getDisownedView() || page.getSecondary())
                || page.getShape() == 0
                || UrlScreen.isWanted(page)
                || !links.avoidsTraps(site, Memberships.idsOf(page))) {
            return false;
        }
        UrlRule rule = new RuleTable(site.rules()).get(page.getShape());
        return !rule.getOverruled() && (traits.getDisownedView() || RuleTable.holds(rule));
    }

    /** A page that leads to another with a schedule of its own would report that one's changes again. */
    private Outcome withoutBorrowedChanges(LoadedSite site, PageState before, Outcome outcome) {
        String target = outcome.getTraits().getRedirectTarget();
        boolean borrowed = !target.isEmpty()
                && before.getTicket() == 0
                && outcome.getEvent().getKind() == ChangeKind.CHANGE_KIND_CHANGED
                && links.avoidsTraps(site, Memberships.idsOf(before))
                && aliases.resolve(site, target, before)
                        .filter(AliasFinder.Original::isLive)
                        .isPresent();
        return borrowed ? outcome.toBuilder().clearEvent().clearMoreEvents().build() : outcome;
    }

    /** Empty if the visit says nothing of the URL's worth. */
    private static Optional<FirstFetch> classify(
            Outcome outcome, Optional<Held.Builder> alias, boolean redirected, boolean targetKnown) {
        if (alias.isPresent() && redirected) {
            return targetKnown ? Optional.of(FirstFetch.REDIRECT_TO_KNOWN) : Optional.empty();
        }
        if (alias.isPresent()) {
            return Optional.of(
                    alias.get().getReason() == Held.Reason.REASON_CATCH_ALL ? FirstFetch.THIN : FirstFetch.DUPLICATE);
        }
        if (outcome.getStatus() == VisitStatus.VISIT_STATUS_GONE
                || outcome.getStatus() == VisitStatus.VISIT_STATUS_HTTP_ERROR) {
            return Optional.of(FirstFetch.THIN);
        }
        return switch (outcome.getTraits().getNovelty()) {
            case NOVELTY_NEW -> Optional.of(FirstFetch.PRODUCTIVE);
            case NOVELTY_THIN -> Optional.of(FirstFetch.THIN);
            case NOVELTY_VIEW -> Optional.of(FirstFetch.VIEW);
            case NOVELTY_COPY -> Optional.of(FirstFetch.COPY);
            case NOVELTY_DISOWNED -> Optional.of(FirstFetch.DISOWNED);
            case NOVELTY_UNJUDGED, UNRECOGNIZED -> Optional.empty();
        };
    }

    /** Returns whether the fetch was wasted. */
    private boolean learn(LoadedSite site, PageState page, PageTraits traits, Optional<FirstFetch> fetch) {
        if (fetch.isEmpty()) {
            return false;
        }
        SiteRules.Builder rules = site.rules();
        RuleTable table = new RuleTable(rules);
        UrlShape shape = table.shapeOf(page.getUrl());
        boolean wasted = table.learn(shape, page.getTrace(), fetch.get());

        if (rules.getHeld() > 0 && fetch.equals(Optional.of(FirstFetch.PRODUCTIVE))) {
            rules.setProductiveSinceSample(rules.getProductiveSinceSample() + 1);
        }
        if (page.getTrace().getVerifies() != 0) {
            table.verified(
                    page.getTrace().getVerifies(),
                    traits.getTextHash() == page.getTrace().getExpectedText());
        }
        traits.getDifferingParametersList().forEach(name -> table.otherText(shape, name));
        traits.getSameParametersList()
                .forEach(name -> table.sameText(shape, name, traits.getTextHash())
                        .ifPresent(rule -> verify(site, page, rule, shape.url().without(name), traits.getTextHash())));
        if (page.getRole() == PageRole.PAGE_ROLE_PAGE && traits.getTextHash() != 0) {
            probeIfSuspect(site, page, shape, traits);
        }
        return wasted || (traits.getRepeatsLinks() && page.getTrace().getRepeated());
    }

    private void verify(LoadedSite site, PageState page, int rule, String url, long text) {
        if (!aliases.isKnown(site, url)) {
            links.send(
                    page,
                    url,
                    LinkTrace.newBuilder()
                            .setVerifies(rule)
                            .setExpectedText(text)
                            .build());
        } else {
            aliases.resolve(site, url, page)
                    .filter(AliasFinder.Original::isLive)
                    .ifPresent(original -> new RuleTable(site.rules()).verified(rule, original.showed(text)));
        }
    }

    /** Asks for a URL that cannot exist (Bar-Yossef, Broder, Kumar and Tomkins, Sic Transit Gloria Telae, 2004). */
    private void probeIfSuspect(LoadedSite site, PageState page, UrlShape shape, PageTraits traits) {
        SiteRules.Builder rules = site.rules();
        boolean repeat = shape.parameters() == 0
                && traits.getRepeatsLinks()
                && (traits.getTextHash() == rules.getLastText()
                        || page.getTrace().getBarrenRun() > 1);
        rules.setLastText(traits.getTextHash()).setRepeats(repeat ? rules.getRepeats() + 1 : 0);
        CatchAll known = site.state().getKnowledge().getCatchAll();
        // Each probe needs twice the evidence of the one before.
        if (rules.getProbes() < MAX_PROBES
                && rules.getRepeats() >= REPEATS_BEFORE_PROBE << rules.getProbes()
                && known.getLinksHash() != traits.getLinksHash()) {
            rules.setProbes(rules.getProbes() + 1).clearRepeats();
            String base = shape.url().base();
            String name = "perennial-probe-" + Hashing.murmur3_32_fixed().hashString(base, UTF_8);
            links.send(
                    page,
                    base.substring(0, base.lastIndexOf('/') + 1) + name,
                    LinkTrace.newBuilder().setProbe(true).build());
        }
    }

    private void probed(LoadedSite site, PageState probe, Outcome outcome) {
        PageTraits traits = outcome.getTraits();
        if (traits.getTextHash() != 0 && traits.getRedirectTarget().isEmpty()) {
            site.state()
                    .setKnowledge(site.state().getKnowledge().toBuilder()
                            .setCatchAll(CatchAll.newBuilder()
                                    .setTextHash(traits.getTextHash())
                                    .setLinksHash(traits.getLinksHash())));
            new RuleTable(site.rules()).answersToAnything(REPEATS_BEFORE_PROBE);
        }
        Memberships.idsOf(probe).forEach(id -> site.countMember(id, -1));
        memberships.retire(site, probe, knownUrls.get(site, probe.getUrl()).orElseThrow());
    }

    private void requeueBehindCanonical(LoadedSite site, PageState before) {
        PageState again = unvisited(before).setAwaitedCanonical(true).build();
        FirstFetchWindow.answered(site, false);
        partitionTotals.replace(site, before, again);
        knownUrls.saveState(site, List.of(again), 0);
        site.add(SiteQueue.NEW, again);
    }

    private void unschedule(LoadedSite site, PageState before, PageTraits traits, Held.Builder alias, long now) {
        boolean temporary = alias.getReason() == Held.Reason.REASON_REDIRECT && !traits.getPermanent();
        boolean early = before.getRole() == PageRole.PAGE_ROLE_SEED
                || (temporary && before.getAliasOf().isEmpty());
        long interval = Math.max(1_000, policy.of(before).minInterval().toMillis());
        alias.setConfirmed(!before.getAliasOf().isEmpty())
                .setRecheckMs(now + interval * (early ? INTERVALS_TO_EARLY_RECHECK : INTERVALS_TO_RECHECK));
        partitionTotals.remove(site, before);
        PageState.Builder filed = unvisited(before)
                .clearTrace()
                .clearTrail()
                .setAliasOf(alias.getOriginal().isEmpty() ? before.getUrl() : alias.getOriginal());
        held.alias(
                site,
                knownUrls.get(site, before.getUrl()).orElseThrow(),
                filed.build(),
                alias.build(),
                early ? SiteQueue.RECENT_ALIASES : SiteQueue.SETTLED_ALIASES);
    }

    /** The record for one more first fetch. */
    private static PageState.Builder unvisited(PageState before) {
        return before.toBuilder()
                .setGeneration(before.getGeneration() + 1)
                .clearLostVisits()
                .clearFailures()
                .clearDueMs()
                .clearIntervalMs()
                .clearDemandBin()
                .clearPaid();
    }
}
