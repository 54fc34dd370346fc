package dev.perennial.internal.core.collection;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import com.google.common.util.concurrent.UncheckedExecutionException;
import dev.perennial.internal.core.settings.Settings;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes something from the settings of a collection, or of one of its sites, and keeps it for as long as those are in
 * use. Safe for use by several threads.
 */
public final class PerCollection<T> {
    private record Made<T>(Settings settings, T value) {}

    private final LoadingCache<Settings, T> made;
    /** Most calls in a row ask for the same. */
    private volatile @Nullable Made<T> last;

    /** What the factory makes must not hold on to the settings. */
    public PerCollection(Function<Settings, T> factory) {
        made = CacheBuilder.newBuilder().weakKeys().build(CacheLoader.from(factory::apply));
    }

    public T of(CrawlCollection collection) {
        return from(collection.settings());
    }

    public T forHost(CrawlCollection collection, String host) {
        return from(collection.settingsOf(host));
    }

    /** Takes a canonical URL. */
    public T forUrl(CrawlCollection collection, String url) {
        return from(collection.settingsOfUrl(url));
    }

    private T from(Settings settings) {
        Made<T> recent = last;
        if (recent == null || !recent.settings().equals(settings)) {
            try {
                recent = new Made<>(settings, made.getUnchecked(settings));
            } catch (UncheckedExecutionException e) {
                Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
                throw e;
            }
            last = recent;
        }
        return recent.value();
    }
}
