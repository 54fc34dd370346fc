package dev.perennial.internal.store.views;

import dev.perennial.internal.core.UnavailableException;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Something made from large stored rows, which is made again only when a small row says that they have changed. */
public final class VersionedCache<T> {
    private static final long CHECK_EVERY_MS = 1_000;

    private final Supplier<?> stamp;
    private final Supplier<T> loader;
    private final InstantSource clock;
    private @Nullable Object loadedStamp;
    private @Nullable T value;
    private long checkedMs;

    public VersionedCache(Supplier<?> stamp, Supplier<T> loader, InstantSource clock) {
        this.stamp = stamp;
        this.loader = loader;
        this.clock = clock;
    }

    /** At most a second old. While the store is unavailable the last value holds, if there is one. */
    public synchronized T get() {
        if (value == null) {
            return refresh();
        }
        T last = value;
        if (Math.abs(clock.millis() - checkedMs) < CHECK_EVERY_MS) {
            return last;
        }
        try {
            return refresh();
        } catch (UnavailableException e) {
            checkedMs = clock.millis();
            return last;
        }
    }

    /** Empty until the store has answered once. */
    public Optional<T> ifKnown() {
        try {
            return Optional.of(get());
        } catch (UnavailableException e) {
            return Optional.empty();
        }
    }

    /** Checks the small row now. */
    public synchronized T refresh() {
        Object current = stamp.get();
        if (value == null || !current.equals(loadedStamp)) {
            value = loader.get();
            loadedStamp = current;
        }
        checkedMs = clock.millis();
        return value;
    }
}
