package dev.perennial.internal.policy.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.Trail;
import java.util.Optional;

/** Says of a link which revisit it is owed to. */
public final class DiscoveryTrails {
    /** A find's links count for its hub, and theirs in turn, but not a whole calendar. */
    private static final int MOST_HOPS = 3;

    private DiscoveryTrails() {}

    /** See {@code discovery.proto}. */
    public static int mark(String canonicalUrl) {
        int hash = Hashing.murmur3_32_fixed().hashString(canonicalUrl, UTF_8).asInt();
        return hash == 0 ? 1 : hash;
    }

    /** The trail of the links on a page. Empty in a first pass, where no revisit has led to the page. */
    public static Optional<Trail> from(PageState page) {
        if (page.getPresence() == Presence.PRESENCE_LIVE) {
            return Optional.of(
                    Trail.newBuilder().setHub(mark(page.getUrl())).setHops(1).build());
        }
        Trail trail = page.getTrail();
        return trail.getHub() == 0 || trail.getHops() >= MOST_HOPS
                ? Optional.empty()
                : Optional.of(trail.toBuilder().setHops(trail.getHops() + 1).build());
    }

    /** Whether finding it is a gain of its own, as opposed to a part of the page that links to it. */
    public static boolean counts(PageRole role) {
        return role != PageRole.PAGE_ROLE_REQUISITE;
    }
}
