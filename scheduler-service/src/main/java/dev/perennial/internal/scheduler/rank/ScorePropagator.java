package dev.perennial.internal.scheduler.rank;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.Credit;
import dev.perennial.internal.proto.Credits;
import dev.perennial.internal.proto.PageLinks;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.TopicVerdict;
import dev.perennial.internal.scheduler.page.PageEditor;
import dev.perennial.internal.scheduler.queue.QueueSet;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import dev.perennial.internal.store.RecordDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps scores current by pushing differences (Andersen, Chung and Lang, 2006; Ohsaka et al., 2015). A page that is read
 * gives each page that it links to a backlink and a share of its rank, and gives again when its rank has moved. All of
 * it is in the store, and each step does a bounded part.
 */
public final class ScorePropagator {
    private static final int LINKS_PER_STEP = 8_192;
    private static final int PAGES_PER_READ = 32;
    private static final int BACKLOG = 1_024;
    // Passing rank on again is rationed: so many links for each one newly read, and a small steady allowance.
    private static final int REDISTRIBUTIONS_PER_LINK = 3;
    private static final double REDISTRIBUTIONS_PER_MS = 1;
    private static final int REWEIGHING_COST = 10;

    private final QueueSet queues;
    private final UrlRowReader rowReader;
    private final UrlRankWriter rankWriter;
    private final OutlinkTable outlinkTable;
    private final ScoreExchange exchange;
    private final PageEditor editor;
    private final UrlPriority urlPriority;
    private final ScoreSums sums = new ScoreSums();
    private double allowance;
    private long allowedAt;

    public ScorePropagator(
            ScoreTaskQueues scoreTasks,
            UrlRowReader rowReader,
            UrlRankWriter rankWriter,
            OutlinkTable outlinkTable,
            ScoreExchange exchange,
            PageEditor editor,
            UrlPriority urlPriority) {
        queues = scoreTasks.queues;
        this.rowReader = rowReader;
        this.rankWriter = rankWriter;
        this.outlinkTable = outlinkTable;
        this.exchange = exchange;
        this.editor = editor;
        this.urlPriority = urlPriority;
    }

    public void read(PageLinks links) {
        queues.add(ScoreTaskQueues.PAGE_LINKS, links.toByteString());
    }

    public void receive(Credits batch) {
        if (exchange.accept(batch)) {
            batch.getCreditsList().forEach(sums::add);
        }
    }

    /** Must follow the reading of messages in the same step, once their links have been admitted. */
    public void advance(CollectionPrices prices, long now) {
        allowance = Math.min(LINKS_PER_STEP, allowance + Math.max(0, now - allowedAt) * REDISTRIBUTIONS_PER_MS);
        allowedAt = now;
        for (int pages = 0; hasUnreadLinks() && pages < BACKLOG && hasCapacity(); pages += PAGES_PER_READ) {
            processPageLinks();
        }
        applySums();
        while (queues.size(ScoreTaskQueues.URLS) > 0 && allowance > 0 && hasCapacity()) {
            processQueuedUrls(prices, now);
        }
        applySums();
        exchange.flush(now);
    }

    /** Whether new pages come faster than their links are counted. No more should then be fetched. */
    public boolean isBehind() {
        return queues.size(ScoreTaskQueues.PAGE_LINKS) > BACKLOG;
    }

    public boolean hasUnreadLinks() {
        return queues.size(ScoreTaskQueues.PAGE_LINKS) > 0;
    }

    public long nextWorkAt() {
        if (hasUnreadLinks()) {
            return 0;
        }
        long urlTasksAt = queues.size(ScoreTaskQueues.URLS) == 0
                ? ReadyTimes.NEVER
                : allowedAt + 200 + (long) (Math.max(0, -allowance) / REDISTRIBUTIONS_PER_MS);
        return Math.min(urlTasksAt, exchange.nextWorkAt());
    }

    public void saveTo(PartitionState.Builder state) {
        exchange.saveTo(state);
    }

    private boolean hasCapacity() {
        return sums.size() < LINKS_PER_STEP && !exchange.isBehind();
    }

    private void processPageLinks() {
        Map<String, PageLinks> byUrl = new LinkedHashMap<>();
        for (ByteString record : queues.take(ScoreTaskQueues.PAGE_LINKS, PAGES_PER_READ)) {
            PageLinks links = RecordDecoder.parse(PageLinks.parser(), record);
            byUrl.merge(
                    links.getUrl(), links, (one, other) -> one.getGeneration() > other.getGeneration() ? one : other);
        }
        outlinkTable.prefetch(byUrl.values().stream()
                .filter(links -> !hasVerdict(links))
                .map(PageLinks::getUrl)
                .toList());
        rowReader.forEach(byUrl.keySet(), (site, url, row) -> {
            PageLinks links = requireNonNull(byUrl.get(url));
            if (hasVerdict(links)) {
                rankWriter.update(site, url, row, rankState -> rankState.setVerdict(links.getVerdict()));
                allowance += REWEIGHING_COST;
            } else {
                allowance += REDISTRIBUTIONS_PER_LINK * outlinkTable.replace(site, row, links, sums);
            }
        });
    }

    private void processQueuedUrls(CollectionPrices prices, long now) {
        List<String> urls = queues.take(ScoreTaskQueues.URLS, PAGES_PER_READ).stream()
                .map(ByteString::toStringUtf8)
                .toList();
        allowance -= urls.size();
        outlinkTable.prefetch(urls);
        rowReader.forEach(urls, (site, url, row) -> {
            if (urlPriority.needsRedistribution(row.getStanding())) {
                allowance -= outlinkTable.redistribute(site, url, row, sums);
            }
        });
        Map<String, Integer> reweighed = new LinkedHashMap<>();
        rowReader.forEach(
                urls,
                (site, url, row) -> rankWriter.update(site, url, row, rankState -> {
                    if (rankWriter.needsReweighing(rankState)) {
                        reweighed.put(url, urlPriority.importance(rankState));
                        rankState.setImportance(urlPriority.importance(rankState));
                    }
                    rankState.clearQueued();
                }));
        allowance -= REWEIGHING_COST * reweighed.size();
        rowReader.forEach(
                reweighed.keySet(),
                (site, url, row) -> editor.setImportance(site, url, requireNonNull(reweighed.get(url)), prices, now));
    }

    private void applySums() {
        Map<String, Credit> credits = sums.drain();
        credits.values().removeIf(exchange::forwardIfRemote);
        rowReader.forEach(credits.keySet(), (site, url, row) -> {
            Credit credit = requireNonNull(credits.get(url));
            // A URL that was admitted after a link to it may have more taken back than it got.
            rankWriter.update(
                    site,
                    url,
                    row,
                    rankState -> rankState
                            .setBacklinks(Math.max(0, rankState.getBacklinks() + credit.getBacklinks()))
                            .setRank(Math.max(0, rankState.getRank() + credit.getRank())));
        });
    }

    private static boolean hasVerdict(PageLinks links) {
        return links.getVerdict() != TopicVerdict.TOPIC_VERDICT_UNREAD;
    }
}
