package dev.perennial.internal.runtime;

import dev.perennial.internal.admin.collection.CollectionEditor;
import dev.perennial.internal.archive.retention.RetentionSettings;
import dev.perennial.internal.content.ContentSettings;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.url.UrlSettings;
import dev.perennial.internal.fetcher.FetcherSettings;
import dev.perennial.internal.policy.PolicySettings;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.control.CollectionLog;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Opens a crawl's collections for a process, whose own flags describe the collection "default". */
public final class StoredCollections {
    private static final Set<Setting<?>> SECRETS =
            Set.of(FetcherSettings.SITE_HEADER, FetcherSettings.BASIC_AUTH, FetcherSettings.LOGIN);

    /** The order of the crawl and the way it learns yields are those of the process, for all collections. */
    public static final List<Setting<?>> SETTINGS = Stream.of(
                    CrawlSettings.ALL,
                    ScopeSettings.ALL,
                    UrlSettings.ALL,
                    PolicySettings.ALL,
                    FetcherSettings.ALL,
                    ContentSettings.ALL,
                    RetentionSettings.ALL)
            .flatMap(List::stream)
            .filter(setting -> setting.level() == SettingLevel.COLLECTION)
            .toList();

    private StoredCollections() {}

    /** For a process that follows what is stored. Its flags count for "default" where that has no value. */
    public static CollectionLog following(CrawlBackend backend, ProcessContext context) {
        return open(backend, context, setting -> true, false);
    }

    /** For a crawl or a scheduler, whose flags replace the settings of "default". Its secrets are not stored. */
    static CollectionLog replacingDefault(CrawlBackend backend, ProcessContext context) {
        CollectionLog log = open(backend, context, SECRETS::contains, false);
        CollectionEditor editor = new CollectionEditor(log, context.clock());
        OutageReporter.retryUntilAvailable("Perennial", editor::replaceDefault);
        return log;
    }

    /** A capture goes by its own flags, and leaves those of the crawl as they are. */
    static CollectionLog forCapture(CrawlBackend backend, ProcessContext context) {
        return open(backend, context, setting -> true, true);
    }

    private static CollectionLog open(
            CrawlBackend backend, ProcessContext context, Predicate<Setting<?>> fallbacks, boolean ownDefault) {
        return new CollectionLog(
                backend.controlStore(),
                new CollectionFlags(SETTINGS, SECRETS, context.settings(), fallbacks, ownDefault),
                context.clock());
    }
}
