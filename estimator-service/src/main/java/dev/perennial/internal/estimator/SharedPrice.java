package dev.perennial.internal.estimator;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.policy.Pricing;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** The price that the schedulers' reports give, read again when it is a second old. */
final class SharedPrice {
    private static final long REFRESH_MS = 1000;

    private final Statuses statuses;
    private final Pricing pricing;
    private final InstantSource clock;
    private @Nullable Price price;
    private long readMs;

    SharedPrice(Store store, Settings settings, InstantSource clock) {
        this.statuses = new Statuses(store);
        this.pricing = new Pricing(settings);
        this.clock = clock;
    }

    Price current() {
        long now = clock.millis();
        if (price == null || Math.abs(now - readMs) >= REFRESH_MS) {
            price = pricing.solve(statuses.all(), statuses.controls()).price();
            readMs = now;
        }
        return price;
    }
}
