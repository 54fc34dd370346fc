package dev.perennial.internal.policy.discovery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.Trail;
import java.util.Optional;

/** Traces a link back to the revisited page (the hub) that led to it. */
public final class DiscoveryPaths {
    /** A discovered page's links count for its hub, and theirs in turn, but not a whole calendar. */
    private static final int MAX_HOPS = 3;

    private DiscoveryPaths() {}

    /** The URL's 32-bit hash, never 0, which {@code discovery.proto} calls a mark. */
    public static int hashOf(String canonicalUrl) {
        int hash = Hashing.murmur3_32_fixed().hashString(canonicalUrl, UTF_8).asInt();
        return hash == 0 ? 1 : hash;
    }

    /** The discovery path of the links on a page. Empty in a first pass, where no revisit has led to the page. */
    public static Optional<Trail> from(PageState page) {
        if (page.getPresence() == Presence.PRESENCE_LIVE) {
            return Optional.of(
                    Trail.newBuilder().setHub(hashOf(page.getUrl())).setHops(1).build());
        }
        Trail path = page.getTrail();
        return path.getHub() == 0 || path.getHops() >= MAX_HOPS
                ? Optional.empty()
                : Optional.of(path.toBuilder().setHops(path.getHops() + 1).build());
    }

    /** Whether finding it is a gain of its own, as opposed to a part of the page that links to it. */
    public static boolean counts(PageRole role) {
        return role != PageRole.PAGE_ROLE_REQUISITE;
    }
}
