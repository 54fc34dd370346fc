package dev.perennial.internal.scheduler;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.PipelineStage;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.PerCollection;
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
    private final CollectionSource collections;
    private final PerCollection<UrlCanonicalizer> canonicalizers =
            new PerCollection<>(settings -> new UrlCanonicalizer(UrlConfig.from(settings)));
    private final PerCollection<LinkFilter> filters =
            new PerCollection<>(settings -> new LinkFilter(ScopeConfig.from(settings)));

    public SeedRouter(CollectionSource collections) {
        this.collections = collections;
    }

    @Override
    public void handle(List<ByteString> batch, MessageSender sender) {
        List<Link> seeds = new ArrayList<>();
        // A seed may come right after the collection that it names.
        CollectionSet all = collections.latest();
        for (ByteString message : batch) {
            CrawlCollection collection = SeedCodec.collectionOf(message)
                    .map(name -> all.find(name)
                            .orElseThrow(
                                    () -> new InputException("there is no collection " + PrintableText.of(name, 70))))
                    .orElse(all.byDefault());
            Link given = SeedCodec.parseMessage(message, canonicalizers.of(collection));
            WebUrl url = canonicalizers
                    .forUrl(collection, given.getUrl())
                    .canonical(WebUrl.parse(given.getUrl()).orElseThrow());
            Link seed = given.toBuilder()
                    .setUrl(url.toString())
                    .setCollection(collection.id())
                    .setLinksVersion(collection.linksVersion())
                    .build();
            filters.forHost(collection, url.host())
                    .check(url, 0, PageRole.PAGE_ROLE_SEED)
                    .ifPresent(refusal -> {
                        throw new InputException(
                                "the seed " + PrintableText.of(seed.getUrl(), 200) + " is refused: " + refusal.label());
                    });
            seeds.add(seed);
        }
        sender.sendAll(MessageEnvelope.toOwnersOf(seeds));
    }
}
