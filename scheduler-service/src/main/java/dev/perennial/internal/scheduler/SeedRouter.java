package dev.perennial.internal.scheduler;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Stage;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.seed.Seeds;
import dev.perennial.internal.core.text.Printable;
import dev.perennial.internal.core.url.Canonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import java.util.ArrayList;
import java.util.List;

/** Sends each seed of the public topic to the scheduler partition of its host. */
public final class SeedRouter implements Stage<ByteString> {
    private final Canonicalizer canonicalizer;
    private final LinkFilter filter;

    public SeedRouter(UrlConfig urls, ScopeConfig scope) {
        canonicalizer = new Canonicalizer(urls);
        filter = new LinkFilter(scope);
    }

    @Override
    public void handle(List<ByteString> batch, Outlet outlet) {
        List<Link> seeds = new ArrayList<>();
        for (ByteString message : batch) {
            Link seed = Seeds.parseMessage(message, canonicalizer);
            WebUrl url = WebUrl.parse(seed.getUrl()).orElseThrow();
            filter.check(url, 0, PageRole.PAGE_ROLE_SEED).ifPresent(refusal -> {
                throw new InputException(
                        "the seed " + Printable.of(seed.getUrl(), 200) + " is refused: " + refusal.label());
            });
            seeds.add(seed);
        }
        outlet.sendAll(Envelope.toOwnersOf(seeds));
    }
}
