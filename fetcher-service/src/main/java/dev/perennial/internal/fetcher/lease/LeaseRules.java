package dev.perennial.internal.fetcher.lease;

import dev.perennial.internal.core.url.WebUrl;
import java.util.List;

/** Chooses the rules for each job of a lease, whose pages may belong to different collections. */
public interface LeaseRules {
    RequestRules of(List<Integer> collections, WebUrl url);
}
