package dev.perennial.internal.parser;

import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.PipelineStage;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.RevisitAim;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.VisitStatus;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Turns each fetch result into one observation. The order is what makes that safe: records are durable before anything
 * points at them, and links are acknowledged before the observation, because once that is accepted a 304 would hide a
 * lost link for ever. Used by one thread.
 */
public final class ParserStage implements PipelineStage<FetchResult> {
    // A batch of large documents is sent on in parts, to bound its memory.
    private static final int MAX_HELD_LINK_CHARS = 2 << 20;
    private static final int MAX_HELD_OBSERVATION_BYTES = 4 << 20;

    private final BatchArchiver archiver;
    private final VersionComparer versions;
    private final LinkRules rules;
    private final LinkSignals signals;
    private final RecentLinks recent;
    private final boolean reportsLinkHashes;
    private final Supplier<Optional<QueryScorer>> queries;
    private final InstantSource clock;

    /** For a crawl without queries. */
    public ParserStage(ArchiveWriter archive, ParserCollectionConfig collection, InstantSource clock) {
        this(archive, Optional::empty, collection, clock);
    }

    public ParserStage(
            ArchiveWriter archive,
            Supplier<Optional<QueryScorer>> queries,
            ParserCollectionConfig collection,
            InstantSource clock) {
        this.queries = queries;
        this.archiver = new BatchArchiver(archive);
        this.versions = new VersionComparer(
                archive,
                new DocumentParser(
                        collection.content(), collection.order().order().topic()),
                collection.revisits().aim() == RevisitAim.LONGEVITY);
        this.rules = new LinkRules(collection.urls(), collection.scope());
        this.signals = new LinkSignals(rules, collection.order());
        this.recent = new RecentLinks(new SeedScope(collection.scope().mode()).coversAll());
        this.reportsLinkHashes = collection.revisits().yieldLearning();
        this.clock = clock;
    }

    @Override
    public void handle(List<FetchResult> batch, MessageSender sender) {
        Optional<QueryScorer> scorer = queries.get();
        archiver.archive(batch);
        LinkBatch links = new LinkBatch(rules, signals, recent, clock.millis());
        List<MessageEnvelope<Observation>> observations = new ArrayList<>();
        long bytes = 0;
        for (FetchResult result : batch) {
            MessageEnvelope<Observation> observation = observe(result, links, scorer);
            observations.add(observation);
            bytes += observation.message().getSerializedSize();
            if (links.chars() > MAX_HELD_LINK_CHARS || bytes > MAX_HELD_OBSERVATION_BYTES) {
                send(links, observations, sender);
                links = new LinkBatch(rules, signals, recent, clock.millis());
                observations = new ArrayList<>();
                bytes = 0;
            }
        }
        send(links, observations, sender);
        archiver.forget(batch);
    }

    private static void send(LinkBatch links, List<MessageEnvelope<Observation>> observations, MessageSender sender) {
        links.send(sender);
        if (!observations.isEmpty()) {
            sender.sendAll(observations);
        }
    }

    private MessageEnvelope<Observation> observe(FetchResult result, LinkBatch links, Optional<QueryScorer> scorer) {
        PageState page = result.getPage();
        WebUrl url = WebUrl.parse(page.getUrl())
                .orElseThrow(() -> new IllegalArgumentException("the fetch result names no http or https page"));
        Observation.Builder observation = Observation.newBuilder()
                .setPage(page)
                .setSite(result.getSite())
                .setFetch(result.getFetch())
                .addAllCaptures(archiver.captures(result));
        if (page.getRole() == PageRole.PAGE_ROLE_SEED && page.getObservedMs() == 0) {
            recent.forgetLinksFrom(url.host());
        }
        VisitStatus status = result.getFetch().getStatus();
        if (status == VisitStatus.VISIT_STATUS_CONTENT) {
            WebUrl base = WebUrl.parse(result.getFetch().getFinalUrl()).orElse(url);
            VersionComparer.Compared compared = versions.compare(result, base, scorer.isPresent(), parsed -> {
                links.addAll(page, url.host(), parsed);
                if (reportsLinkHashes && page.getPresence() == Presence.PRESENCE_LIVE) {
                    observation.addAllLinkMarks(LinkHashes.of(url.host(), parsed, rules));
                }
            });
            observation.setDocument(compared.document());
            compared.pluginFailure().ifPresent(observation.getFetchBuilder()::setDetail);
            scorer.flatMap(terms -> terms.changed(page, compared)).ifPresent(observation::setScoring);
        } else if (status == VisitStatus.VISIT_STATUS_IDENTICAL || status == VisitStatus.VISIT_STATUS_NOT_MODIFIED) {
            scorer.flatMap(terms -> terms.unchanged(page, () -> versions.stored(page, url)))
                    .ifPresent(observation::setScoring);
        } else if (status == VisitStatus.VISIT_STATUS_REDIRECT) {
            WebUrl.parse(result.getFetch().getRedirectUrl())
                    .ifPresent(target -> links.addRedirect(page, url.host(), target));
        } else if (status == VisitStatus.VISIT_STATUS_GONE) {
            links.addGone(page);
        }
        return new MessageEnvelope<>(Topic.OBSERVATIONS, url.host(), observation.build());
    }
}
