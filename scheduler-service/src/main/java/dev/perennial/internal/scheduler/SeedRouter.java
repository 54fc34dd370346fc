package dev.perennial.internal.scheduler;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.PipelineStage;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import java.util.ArrayList;
import java.util.List;

/** Sends each seed of the public topic to the scheduler partition of its host. */
public final class SeedRouter implements PipelineStage<ByteString> {
    private final UrlCanonicalizer canonicalizer;
    private final LinkFilter filter;

    public SeedRouter(UrlConfig urls, ScopeConfig scope) {
        canonicalizer = new UrlCanonicalizer(urls);
        filter = new LinkFilter(scope);
    }

    @Override
    public void handle(List<ByteString> batch, MessageSender sender) {
        List<Link> seeds = new ArrayList<>();
        for (ByteString message : batch) {
            Link seed = SeedCodec.parseMessage(message, canonicalizer);
            WebUrl url = WebUrl.parse(seed.getUrl()).orElseThrow();
            filter.check(url, 0, PageRole.PAGE_ROLE_SEED).ifPresent(refusal -> {
                throw new InputException(
                        "the seed " + PrintableText.of(seed.getUrl(), 200) + " is refused: " + refusal.label());
            });
            seeds.add(seed);
        }
        sender.sendAll(MessageEnvelope.toOwnersOf(seeds));
    }
}
