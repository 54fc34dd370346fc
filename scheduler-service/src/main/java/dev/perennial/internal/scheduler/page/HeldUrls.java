package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.policy.shape.RuleTable;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteRules;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The URLs that are known but have no schedule: those that a rule holds back, and aliases. The record of each lies in
 * its row of the URL index, and a queue of its site names it, so that it can be taken up again.
 */
final class HeldUrls {
    private static final int MAX_LISTED_ALIASES = 16;

    private final KnownUrls knownUrls;
    private final PartitionTotals partitionTotals;
    private final RankingHooks rankHooks;

    HeldUrls(KnownUrls knownUrls, PartitionTotals partitionTotals, RankingHooks rankHooks) {
        this.knownUrls = knownUrls;
        this.partitionTotals = partitionTotals;
        this.rankHooks = rankHooks;
    }

    /** Takes a record that is in no queue and not in the totals. Returns its row. */
    KnownUrl hold(LoadedSite site, KnownUrl row, PageState page, int ruleIndex) {
        SiteRules.Builder rules = site.rules();
        new RuleTable(rules).edit(ruleIndex, rule -> rule.setHeld(rule.getHeld() + 1));
        rules.setHeld(rules.getHeld() + 1);
        site.add(
                SiteQueue.held(ruleIndex),
                PageState.newBuilder().setUrl(page.getUrl()).build());
        return file(
                site,
                row,
                page,
                Held.newBuilder().setRule(rules.getRules(ruleIndex).getId()).build());
    }

    /** The same for an alias. */
    void alias(LoadedSite site, KnownUrl row, PageState page, Held alias, SiteQueue queue) {
        SiteRules.Builder rules = site.rules();
        rules.setAliases(rules.getAliases() + 1)
                .setAliased(rules.getAliased() | bitsOf(alias.getOriginal()))
                .setNextRecheckMs(
                        rules.getNextRecheckMs() == 0
                                ? alias.getRecheckMs()
                                : Math.min(rules.getNextRecheckMs(), alias.getRecheckMs()));
        site.add(
                queue,
                PageState.newBuilder()
                        .setUrl(page.getUrl())
                        .setDueMs(alias.getRecheckMs())
                        .build());
        file(site, row, page, alias);
        originalOf(site, alias)
                .filter(original -> original.getAliasesCount() < MAX_LISTED_ALIASES)
                .ifPresent(original -> knownUrls.put(
                        site,
                        alias.getOriginal(),
                        original.toBuilder().addAliases(page.getUrl()).build()));
    }

    /** Reads the row only of a page that may have some. */
    List<String> aliasesOf(LoadedSite site, String url) {
        return (site.state().getRulesOrBuilder().getAliased() & bitsOf(url)) != bitsOf(url)
                ? List.of()
                : knownUrls
                        .get(site, url)
                        .<List<String>>map(KnownUrl::getAliasesList)
                        .orElse(List.of());
    }

    /** Queues a held URL for a first fetch, and returns its row. */
    KnownUrl release(LoadedSite site, String url, KnownUrl row, Consumer<PageState.Builder> edit) {
        KnownUrl.Builder released = forget(site, url, row).toBuilder();
        edit.accept(released.getFiledBuilder());
        KnownUrl stored = released.build();
        knownUrls.put(site, url, stored);
        partitionTotals.add(site, stored.getFiled());
        site.add(SiteQueue.NEW, stored.getFiled());
        return stored;
    }

    /** Releases the next URLs of a rule. Entries that are out of date count too, which bounds the work. */
    void releaseNext(LoadedSite site, int ruleIndex, int max, Consumer<PageState.Builder> edit) {
        SiteQueue queue = SiteQueue.held(ruleIndex);
        Set<String> urls = new LinkedHashSet<>();
        for (int i = 0; i < max && site.has(queue); i++) {
            urls.add(site.peek(queue).getUrl());
            site.discardFirst(queue);
        }
        int id = site.rules().getRules(ruleIndex).getId();
        Map<String, KnownUrl> rows = knownUrls.getAll(site, urls);
        for (String url : urls) {
            KnownUrl row = rows.get(url);
            if (row != null && row.getHeld().getRule() == id) {
                release(site, url, row, edit);
            }
        }
    }

    /** Releases up to so many aliases that are due by a moment. */
    void recheck(LoadedSite site, long dueBy, int max) {
        long next = Long.MAX_VALUE;
        for (SiteQueue queue : List.of(SiteQueue.RECENT_ALIASES, SiteQueue.SETTLED_ALIASES)) {
            for (int i = 0; i < max && site.has(queue) && site.peek(queue).getDueMs() <= dueBy; i++) {
                PageState entry = site.peek(queue);
                site.discardFirst(queue);
                knownUrls
                        .get(site, entry.getUrl())
                        .filter(row -> row.getHeld().getRecheckMs() == entry.getDueMs())
                        .ifPresent(row -> release(site, entry.getUrl(), row, page -> {}));
            }
            next = site.has(queue) ? Math.min(next, site.peek(queue).getDueMs()) : next;
        }
        site.rules().setNextRecheckMs(next == Long.MAX_VALUE ? 0 : next);
    }

    /** Counts a URL as a page of its collections again, if it is held. Returns its row, which is yet to be stored. */
    KnownUrl forget(LoadedSite site, String url, KnownUrl row) {
        if (!row.hasHeld()) {
            return row;
        }
        SiteRules.Builder rules = site.rules();
        Held held = row.getHeld();
        Memberships.idsOf(row).forEach(id -> site.countMember(id, 1));
        if (held.getReason() == Held.Reason.REASON_RULE) {
            RuleTable table = new RuleTable(rules);
            int index = table.indexOf(held.getRule());
            table.edit(index, rule -> rule.setHeld(rule.getHeld() - 1));
            rules.setHeld(rules.getHeld() - 1);
            if (index >= 0 && rules.getRules(index).getHeld() == 0) {
                site.discard(SiteQueue.held(index));
            }
        } else {
            rules.setAliases(rules.getAliases() - 1);
            originalOf(site, held)
                    .filter(original -> original.getAliasesList().contains(url))
                    .ifPresent(original -> knownUrls.put(
                            site,
                            held.getOriginal(),
                            original.toBuilder()
                                    .clearAliases()
                                    .addAllAliases(original.getAliasesList().stream()
                                            .filter(other -> !other.equals(url))
                                            .toList())
                                    .build()));
        }
        return row.toBuilder().clearHeld().build();
    }

    /** For a site that is removed, which forgets what it has learned. */
    void discardAll(LoadedSite site) {
        for (int i = 0; i < site.rules().getRulesCount(); i++) {
            site.discard(SiteQueue.held(i));
        }
        site.discard(SiteQueue.RECENT_ALIASES);
        site.discard(SiteQueue.SETTLED_ALIASES);
        site.state().clearRules();
    }

    private KnownUrl file(LoadedSite site, KnownUrl row, PageState page, Held held) {
        Memberships.idsOf(row).forEach(id -> site.countMember(id, -1));
        KnownUrl filed = rankHooks.onPageRemoved(site, page.getUrl(), row).toBuilder()
                .setHeld(held)
                .setFiled(page.toBuilder().clearRankedAs().clearImportance().clearPaid())
                .clearFiledReason()
                .clearFiledVisitMs()
                .setLatestFromGeneration(page.getGeneration())
                .build();
        knownUrls.put(site, page.getUrl(), filed);
        return filed;
    }

    private Optional<KnownUrl> originalOf(LoadedSite site, Held alias) {
        return alias.getOriginal().isEmpty() ? Optional.empty() : knownUrls.get(site, alias.getOriginal());
    }

    private static long bitsOf(String url) {
        int hash = url.hashCode() * 0x9e3779b1;
        return 1L << (hash >>> 26) | 1L << (hash >>> 20);
    }
}
