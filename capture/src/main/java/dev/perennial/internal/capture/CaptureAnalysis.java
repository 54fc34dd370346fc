package dev.perennial.internal.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.perennial.internal.archive.capture.SiteTree;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.policy.capture.ExpectedBlur;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.CapturedPage;
import dev.perennial.internal.proto.PageVersion;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.proto.SiteTreeNode.State;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What a capture found: its counts, its blur, and its pages in the site tree, compared with the previous capture. */
final class CaptureAnalysis {
    private final CaptureSummary.Builder summary;
    private final VersionFingerprinter reader;
    private final Map<String, CapturedPage> previous;
    private final boolean revisits;
    private final Set<CaptureTarget> pages;
    private final SiteTree tree = new SiteTree();
    private final Map<String, SiteTree.Branch> branches = new HashMap<>();
    private final List<CapturedPage> captured = new ArrayList<>();
    private final List<SiteTreeNode> folded;

    /** Fills in the summary's counts. */
    CaptureAnalysis(
            CaptureSummary.Builder summary,
            CaptureFrontier frontier,
            CrawlHistory history,
            VersionFingerprinter reader) {
        this.summary = summary;
        this.reader = reader;
        previous = history.previous();
        revisits = !summary.getSchedule().isEmpty();
        pages = pagesOf(frontier, reader);
        history.previousId().ifPresent(summary::setPrevious);
        frontier.limitReached().ifPresent(summary::setLimit);
        summary.setPages(pages.size());
        frontier.targets().forEach(this::count);
        measureBlur();
        SiteTree.Branch root = growTree(frontier);
        addGone(frontier, root);
        folded = tree.fold();
        summary.setTreeNodes(folded.size());
    }

    /** The targets that showed content, less those whose redirects led to what another one shows. */
    static Set<CaptureTarget> pagesOf(CaptureFrontier frontier, VersionFingerprinter reader) {
        Map<String, CaptureTarget> bySource = new LinkedHashMap<>();
        for (CaptureTarget target : frontier.targets()) {
            target.visitedVersion()
                    .filter(version -> target.kind == CaptureTarget.Kind.PLANNED)
                    .ifPresent(version -> {
                        String source = reader.sourceOf(target, version);
                        if (source.equals(target.url()) || !bySource.containsKey(source)) {
                            bySource.put(source, target);
                        }
                    });
        }
        return new LinkedHashSet<>(bySource.values());
    }

    List<CapturedPage> pages() {
        return captured;
    }

    List<SiteTreeNode> tree() {
        return folded;
    }

    private void count(CaptureTarget target) {
        if (pages.contains(target)) {
            String source = JsonOutput.nameOf(target.rate.source());
            summary.putRates(source, summary.getRatesOrDefault(source, 0) + 1);
        } else if (target.kind == CaptureTarget.Kind.OFFSITE
                && target.visitedVersion().isPresent()) {
            summary.setOffsiteRequisites(summary.getOffsiteRequisites() + 1);
        } else if (target.kind != CaptureTarget.Kind.SITEMAP
                || target.visitedVersion().isEmpty()) {
            String reason = target.visit == null ? "not_reached" : target.visit.skipReason();
            summary.putSkipped(reason, summary.getSkippedOrDefault(reason, 0) + 1);
        }
    }

    private void measureBlur() {
        LongSummaryStatistics times = pages.stream()
                .flatMapToLong(page -> LongStream.of(firstMs(page), lastMs(page)))
                .summaryStatistics();
        ExpectedBlur blur = new ExpectedBlur((double) times.getMin(), (double) times.getMax());
        summary.setSpanMs(times.getMax() - times.getMin())
                .setBlur(pages.stream()
                        .mapToDouble(
                                page -> blur.expected(ratePerMs(page), (double) firstMs(page), (double) lastMs(page)))
                        .sum());
    }

    /** A page that changed between its visits has shown a rate of at least one change in that time. */
    private double ratePerMs(CaptureTarget page) {
        boolean changed =
                page.revisit != null && page.revisit.version() != null && within(page) != State.STATE_UNCHANGED;
        return Math.max(page.rate.perSecond() / 1e3, changed ? 1.0 / Math.max(1, lastMs(page) - firstMs(page)) : 0);
    }

    /** What became of a page between its visit and its revisit. */
    private State within(CaptureTarget page) {
        if (page.revisit == null) {
            return State.STATE_UNCHANGED;
        }
        PageVersion second = page.revisit.version();
        return second == null
                ? State.STATE_MISSING
                : reader.compare(page, page.visitedVersion().orElseThrow(), second);
    }

    private static long firstMs(CaptureTarget page) {
        return requireNonNull(page.visit).timeMs();
    }

    /** Fetchers' clocks may differ by more than a gap. */
    private static long lastMs(CaptureTarget page) {
        return page.revisit == null || page.revisit.version() == null
                ? firstMs(page)
                : Math.max(firstMs(page), page.revisit.timeMs());
    }

    /** Breadth-first from the start page. What only history or a sitemap leads to hangs from the root. */
    private SiteTree.Branch growTree(CaptureFrontier frontier) {
        ListMultimap<CaptureTarget, CaptureTarget> links = ArrayListMultimap.create();
        frontier.targets().forEach(target -> target.referrers.forEach(from -> links.put(from, target)));
        CaptureTarget start = frontier.targets().iterator().next();
        SiteTree.Branch root = pages.contains(start)
                ? addPage(start, null)
                : tree.add(null, SiteTreeNode.newBuilder().setUrl(start.url()));
        Map<CaptureTarget, SiteTree.Branch> placed = new HashMap<>(Map.of(start, root));
        Deque<CaptureTarget> open = new ArrayDeque<>(List.of(start));
        BiConsumer<CaptureTarget, SiteTree.Branch> place = (target, parent) -> {
            if (!placed.containsKey(target)) {
                placed.put(target, pages.contains(target) ? addPage(target, parent) : parent);
                open.add(target);
            }
        };
        for (CaptureTarget orphan : frontier.targets()) {
            place.accept(orphan, root);
            for (CaptureTarget from = open.poll(); from != null; from = open.poll()) {
                SiteTree.Branch parent = requireNonNull(placed.get(from));
                links.get(from).forEach(target -> place.accept(target, parent));
            }
        }
        return root;
    }

    private SiteTree.Branch addPage(CaptureTarget page, SiteTree.@Nullable Branch parent) {
        PageVersion first = page.visitedVersion().orElseThrow();
        PageVersion second = page.revisit == null ? null : page.revisit.version();
        PageVersion latest = second == null ? first : second;
        State within = within(page);
        CapturedPage before = previous.get(page.url());
        State since = before == null ? State.STATE_NEW : reader.compare(page, before.getVersion(), latest);
        if (since == State.STATE_NEW) {
            summary.setNewPages(summary.getNewPages() + 1);
        } else if (since != State.STATE_UNCHANGED) {
            summary.setChangedPages(summary.getChangedPages() + 1);
        }
        // Without revisits, the previous capture stands in for the first visit.
        boolean verified = revisits ? page.revisit != null : before != null;
        boolean incoherent = verified && (revisits ? within : since) != State.STATE_UNCHANGED;
        summary.setCoherent(summary.getCoherent() + (verified && !incoherent ? 1 : 0))
                .setIncoherent(summary.getIncoherent() + (incoherent ? 1 : 0));
        captured.add(CapturedPage.newBuilder()
                .setUrl(page.url())
                .setParent(parent == null ? "" : parent.url())
                .setVersion(latest)
                .setChangedWithinMs(incoherent && second != null ? Math.max(1, lastMs(page) - firstMs(page)) : 0)
                .build());
        // In a first capture every page is new, which would leave nothing to fold.
        State shown = summary.getPrevious().isEmpty() || within.compareTo(since) > 0 ? within : since;
        SiteTree.Branch branch = tree.add(
                parent,
                SiteTreeNode.newBuilder()
                        .setUrl(page.url())
                        .setState(shown)
                        .setIncoherent(incoherent)
                        .setPages(1));
        branches.put(page.url(), branch);
        return branch;
    }

    /** A page is gone only if it was asked for, and is not there or has become a redirect. */
    private void addGone(CaptureFrontier frontier, SiteTree.Branch root) {
        Set<String> absent = frontier.targets().stream()
                .filter(target -> !pages.contains(target) && target.kind == CaptureTarget.Kind.PLANNED)
                .filter(target -> target.visit != null && (target.visit.isAbsent() || target.visit.version() != null))
                .map(CaptureTarget::url)
                .collect(Collectors.toSet());
        for (CapturedPage page : previous.values()) {
            if (absent.contains(page.getUrl())) {
                summary.setGonePages(summary.getGonePages() + 1);
                branches.put(
                        page.getUrl(),
                        tree.add(
                                branches.getOrDefault(page.getParent(), root),
                                SiteTreeNode.newBuilder().setUrl(page.getUrl()).setState(State.STATE_MISSING)));
            }
        }
    }
}
