package dev.perennial.internal.admin.preview;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.page.PageVisit;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.content.ContentSettings;
import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.settings.Setting;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Tries selectors on the latest archived versions of a page. It stores nothing. */
public record SelectorPreview(CrawlAdmin crawl) {
    private static final int MAX_VERSIONS = 21;
    private static final int MAX_SELECTORS = 100;
    private static final int MAX_LISTED_ELEMENTS = 500;

    /**
     * What the selectors match, and what they would have reported.
     *
     * @param versions how many were read
     * @param changes newest first, one for each version but the oldest
     */
    public record Result(
            String url, int versions, List<Matches> watch, List<Matches> ignore, List<VersionReplay.Change> changes) {}

    /**
     * The elements that one selector matches.
     *
     * @param elements the first of them, as {@link NumberedPage} numbers them
     * @param versions how many of those that were read have a match, which tells a lasting name from a generated one
     */
    public record Matches(String selector, int matches, List<Integer> elements, int versions) {}

    /** The matches are those in the version in force at the moment, or in the newest. */
    public Result run(String url, Optional<Instant> moment, List<String> watch, List<String> ignore) {
        ContentConfig content = new ContentConfig(
                parsed(ContentSettings.WATCH, watch),
                parsed(ContentSettings.IGNORE, ignore),
                List.of(),
                ContentConfig.from(crawl.sources()
                                .collections()
                                .flags()
                                .unstoredDefault()
                                .settings())
                        .extractors());
        List<PartSelector> selectors = Stream.concat(content.watched().stream(), content.ignored().stream())
                .toList();
        VersionQueries.Version shown = crawl.versions().at(url, moment);
        List<List<Integer>> found = matches(shown, crawl.versions().response(shown), selectors);

        VersionReplay replay = new VersionReplay(content);
        List<VersionReplay.Change> changes = new ArrayList<>();
        int[] versionsMatched = new int[selectors.size()];
        forEachVersion(shown.url(), (version, response) -> {
            replay.next(version, response).ifPresent(change -> changes.add(0, change));
            if (!selectors.isEmpty() && NumberedPage.isHtml(response)) {
                List<List<Integer>> then = matches(version, response, selectors);
                Arrays.setAll(
                        versionsMatched, i -> versionsMatched[i] + (then.get(i).isEmpty() ? 0 : 1));
            }
        });

        List<Matches> all = new ArrayList<>();
        for (String text : Iterables.concat(watch, ignore)) {
            List<Integer> elements = found.get(all.size());
            all.add(new Matches(
                    text,
                    elements.size(),
                    elements.stream().limit(MAX_LISTED_ELEMENTS).toList(),
                    versionsMatched[all.size()]));
        }
        return new Result(
                shown.url(),
                changes.size() + 1,
                all.subList(0, watch.size()),
                all.subList(watch.size(), all.size()),
                changes);
    }

    /** Oldest first. One is read at a time, in what may be the crawl's own heap. */
    private void forEachVersion(String url, BiConsumer<VersionQueries.Version, HttpResponse> reader) {
        VersionQueries versions = crawl.versions();
        for (PageVisit visit : Lists.reverse(
                versions.list(url, false, Optional.empty(), MAX_VERSIONS).visits())) {
            synchronized (SelectorPreview.class) {
                try {
                    if (visit.memento() != null) {
                        VersionQueries.Version version = versions.at(url, Optional.of(visit.time()));
                        reader.accept(version, versions.response(version));
                    }
                } catch (NotFoundException removedByRetention) {
                    // The next version is compared with the last that was kept.
                }
            }
        }
    }

    private static List<List<Integer>> matches(
            VersionQueries.Version version, HttpResponse response, List<PartSelector> selectors) {
        return NumberedPage.read(
                version, response, page -> selectors.stream().map(page::matches).toList());
    }

    private static List<PartSelector> parsed(Setting<List<PartSelector>> setting, List<String> texts) {
        if (texts.size() > MAX_SELECTORS) {
            throw new InputException(setting.name() + ": a preview takes at most " + MAX_SELECTORS + " selectors");
        }
        try {
            return setting.reader().apply(texts);
        } catch (InputException e) {
            throw new InputException(setting.name() + ": " + e.getMessage(), e);
        }
    }
}
