package dev.perennial.internal.parser;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import java.time.Duration;

/**
 * The links that the bus acknowledged a moment ago, so that a site's navigation is not sent again with every page. A
 * table of fixed size in which a new link simply replaces the one in its slot: forgetting costs only a repeat.
 *
 * <p>The scheduler may have refused a link as out of scope that a later seed brings in. So links are remembered for
 * each host that they came from, and a new seed makes its host start afresh. Where every URL is in scope, a popular one
 * is sent once for all hosts.
 */
final class RecentLinks {
    private static final long TTL_MS = Duration.ofMinutes(10).toMillis();
    private static final int SLOTS = 1 << 17;
    private static final int HOST_SLOTS = 1 << 14;

    private final long[] keys = new long[SLOTS];
    private final long[] expiresMs = new long[SLOTS];
    private final int[] depths = new int[SLOTS];
    private final int[] hostResets = new int[HOST_SLOTS];

    // Links come in long runs from one host.
    private String lastSender = "";
    private long senderFingerprint;

    /** A hash of everything about a link but its depth. The sender is the link's own host where every URL is in scope. */
    long key(String sender, WebUrl url, Link.Builder link) {
        if (!sender.equals(lastSender)) {
            lastSender = sender;
            senderFingerprint = fingerprint(sender);
        }
        long key = fingerprint(url.toString()) + 31 * senderFingerprint;
        key = mix(key, hostResets[hostSlot(sender)]);
        key = mix(key, 2L * link.getClue().getReach() + (link.getClue().getNamed() ? 1 : 0));
        key = mix(key, (long) link.getCollection() << Integer.SIZE | link.getLinksVersion());
        key = mix(key, link.getRoleValue() + 256L * link.getChain());
        key = mix(key, link.hasTrace() ? Math.min(link.getTrace().getBarrenRun(), 1) : 2);
        return mix(mix(key, link.getHint().getModifiedMs()), link.getHint().getChangePeriodMs());
    }

    /** A link that is now less deep counts as new. */
    boolean wasSent(long key, int depth, long nowMs) {
        int slot = slot(key);
        return keys[slot] == key && depths[slot] <= depth && nowMs < expiresMs[slot];
    }

    void sent(long key, int depth, long nowMs) {
        int slot = slot(key);
        keys[slot] = key;
        depths[slot] = depth;
        expiresMs[slot] = nowMs + TTL_MS;
    }

    void forgetLinksFrom(String host) {
        hostResets[hostSlot(host)]++;
    }

    private static long fingerprint(String text) {
        return Hashing.farmHashFingerprint64().hashBytes(text.getBytes(UTF_8)).asLong();
    }

    private static long mix(long key, long value) {
        return Long.rotateLeft((key ^ value) * 0x9e3779b97f4a7c15L, 29);
    }

    private static int slot(long key) {
        return (int) key & (SLOTS - 1);
    }

    private static int hostSlot(String host) {
        return host.hashCode() & (HOST_SLOTS - 1);
    }
}
