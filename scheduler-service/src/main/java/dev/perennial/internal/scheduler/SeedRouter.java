package dev.perennial.internal.scheduler;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Stage;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.seed.Seeds;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.Printable;
import dev.perennial.internal.core.url.Canonicalizer;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.SchedulerMessage;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Sends each seed of the public topic to the scheduler partition of its host. */
public final class SeedRouter implements Stage<ByteString> {
    private final Canonicalizer canonicalizer;
    private final LinkFilter filter;

    public SeedRouter(Settings settings) {
        canonicalizer = new Canonicalizer(settings);
        filter = new LinkFilter(settings);
    }

    @Override
    public void handle(List<ByteString> batch, Outlet outlet) {
        Map<String, Links.Builder> byHost = new LinkedHashMap<>();
        for (ByteString message : batch) {
            Link seed = Seeds.parseMessage(message, canonicalizer);
            WebUrl url = WebUrl.parse(seed.getUrl()).orElseThrow();
            filter.check(url, 0, PageRole.PAGE_ROLE_SEED).ifPresent(refusal -> {
                throw new InputException(
                        "the seed " + Printable.of(seed.getUrl(), 200) + " is refused: " + refusal.label());
            });
            byHost.computeIfAbsent(url.host(), host -> Links.newBuilder().setHost(host))
                    .addLinks(seed);
        }
        outlet.sendAll(byHost.values().stream()
                .map(links -> Envelope.toOwnerOf(
                        links.getHost(),
                        SchedulerMessage.newBuilder().setLinks(links).build()))
                .toList());
    }
}
