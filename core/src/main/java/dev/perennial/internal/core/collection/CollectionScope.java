package dev.perennial.internal.core.collection;

import com.google.common.primitives.Ints;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import java.util.List;
import java.util.Optional;

/** Decides whether a URL is in a collection's scope, and whether a page that is known still belongs to it. */
public final class CollectionScope {
    /** The value of a scope key that no listed seed gave. It is part of the stored format. */
    public static final ByteString UNLISTED = ByteString.copyFromUtf8("in");

    /** The scope keys that seeds have stored. */
    public interface StoredKeys {
        Optional<ByteString> valueOf(String key);
    }

    private record Rules(SeedScope scope, UrlCanonicalizer canonicalizer, LinkFilter filter, boolean requisites) {}

    private final PerCollection<Rules> rules = new PerCollection<>(settings -> {
        ScopeConfig scope = ScopeConfig.from(settings);
        return new Rules(
                new SeedScope(scope.mode()),
                new UrlCanonicalizer(UrlConfig.from(settings)),
                new LinkFilter(scope),
                scope.requisites());
    });

    /** The keys that a seed stores. */
    public List<String> keysOf(CrawlCollection collection, WebUrl seed) {
        return named(collection, rules.of(collection).scope().keysOf(seed));
    }

    /** What is stored under them. A key counts for as long as the seed that gave it is listed. */
    public static ByteString valueOf(int rootSeed) {
        return rootSeed == 0 ? UNLISTED : ByteString.copyFrom(Ints.toByteArray(rootSeed));
    }

    public List<String> keysCovering(CrawlCollection collection, WebUrl url) {
        return named(collection, rules.forHost(collection, url.host()).scope().keysCovering(url));
    }

    public boolean covers(CrawlCollection collection, WebUrl url, StoredKeys stored) {
        if (rules.forHost(collection, url.host()).scope().coversAll()) {
            return true;
        }
        for (String key : keysCovering(collection, url)) {
            if (stored.valueOf(key).filter(value -> isValid(collection, value)).isPresent()) {
                return true;
            }
        }
        return false;
    }

    public static boolean isValid(CrawlCollection collection, ByteString keyValue) {
        return keyValue.equals(UNLISTED) || collection.stillLists(Ints.fromByteArray(keyValue.toByteArray()));
    }

    /** The membership as it is under this version of its collection, or empty if the page no longer belongs to it. */
    public Optional<Membership> check(
            CrawlCollection collection, Membership membership, PageState page, StoredKeys stored) {
        WebUrl url = WebUrl.parse(page.getUrl()).orElseThrow();
        Rules current = rules.forHost(collection, url.host());
        boolean listed = collection.stillLists(membership.getRootSeed());
        Membership checked = listed
                ? membership
                : membership.toBuilder().clearSeed().clearRootSeed().build();
        PageRole role = Memberships.asSeenBy(checked, page).getRole();
        boolean belongs = !collection.isRemoved()
                && current.canonicalizer().canonical(url).toString().equals(page.getUrl())
                // A filter that throws says nothing against a page that is already known.
                && current.filter()
                        .check(url, checked.getDepth(), role)
                        .filter(reason -> reason != RefusalReason.PLUGIN_FAILED)
                        .isEmpty()
                && switch (role) {
                    case PAGE_ROLE_SEED -> true;
                    // These may lie out of scope, so they stay for as long as the seed that led to them.
                    case PAGE_ROLE_REQUISITE -> current.requisites() && (listed || covers(collection, url, stored));
                    case PAGE_ROLE_SITEMAP -> listed || covers(collection, url, stored);
                    default -> covers(collection, url, stored);
                };
        return belongs ? Optional.of(checked) : Optional.empty();
    }

    private static List<String> named(CrawlCollection collection, List<String> keys) {
        return collection.id() == CrawlCollection.DEFAULT_ID
                ? keys
                : keys.stream().map(key -> collection.id() + " " + key).toList();
    }
}
