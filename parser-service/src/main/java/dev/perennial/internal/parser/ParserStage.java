package dev.perennial.internal.parser;

import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.PipelineStage;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.LinkTrace;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageTraits;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.View;
import dev.perennial.internal.proto.VisitStatus;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
    private final CollectionSource collections;
    private final PerCollection<ParserRules> rules;
    private final RecentLinks recent = new RecentLinks();
    private final PageJudge judge = new PageJudge();
    private final Supplier<Optional<QueryScorer>> queries;
    private final InstantSource clock;

    /** For a crawl without queries. */
    public ParserStage(ArchiveWriter archive, CollectionSource collections, InstantSource clock) {
        this(archive, Optional::empty, collections, clock);
    }

    public ParserStage(
            ArchiveWriter archive,
            Supplier<Optional<QueryScorer>> queries,
            CollectionSource collections,
            InstantSource clock) {
        this.queries = queries;
        this.archiver = new BatchArchiver(archive);
        this.collections = collections;
        this.rules = new PerCollection<>(settings -> ParserRules.of(archive, ParserCollectionConfig.from(settings)));
        this.clock = clock;
    }

    @Override
    public void handle(List<FetchResult> batch, MessageSender sender) {
        Optional<QueryScorer> scorer = queries.get();
        archiver.archive(batch);
        LinkBatch links = new LinkBatch(recent, clock.millis());
        List<MessageEnvelope<Observation>> observations = new ArrayList<>();
        long bytes = 0;
        for (FetchResult result : batch) {
            MessageEnvelope<Observation> observation = observe(result, links, scorer);
            observations.add(observation);
            bytes += observation.message().getSerializedSize();
            if (links.chars() > MAX_HELD_LINK_CHARS || bytes > MAX_HELD_OBSERVATION_BYTES) {
                send(links, observations, sender);
                links = new LinkBatch(recent, clock.millis());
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
        if (result.getRobots()) {
            return new MessageEnvelope<>(
                    Topic.OBSERVATIONS, url.host(), observation.setRobots(true).build());
        }
        if (page.getRole() == PageRole.PAGE_ROLE_SEED && page.getObservedMs() == 0) {
            recent.forgetLinksFrom(url.host());
        }
        List<LinkSource> sources = LinkSource.allOf(
                page, url.host(), collections.atLeast(result.getSite().getCollectionsRevision()), rules);
        ParserRules first = sources.get(0).rules();
        VisitStatus status = result.getFetch().getStatus();
        if (status == VisitStatus.VISIT_STATUS_CONTENT) {
            readContent(result, url, sources, links, scorer, observation);
        } else if (status == VisitStatus.VISIT_STATUS_REDIRECT
                && !page.getTrace().getProbe()) {
            WebUrl.parse(result.getFetch().getRedirectUrl())
                    .ifPresent(target -> sources.forEach(source -> links.addRedirect(source, target)));
        } else if (status == VisitStatus.VISIT_STATUS_GONE) {
            // The first 404 of a live page is not believed yet.
            if (page.getPresence() != Presence.PRESENCE_LIVE
                    || page.hasHiccup()
                    || result.getFetch().getHttpStatus() != 404) {
                links.addGone(sources.get(0));
            }
        } else {
            rereadLinks(page, url, sources, links);
        }
        if (status == VisitStatus.VISIT_STATUS_IDENTICAL || status == VisitStatus.VISIT_STATUS_NOT_MODIFIED) {
            judge.noteUnchanged(page, url);
            scorer.flatMap(terms -> terms.unchanged(page, () -> first.versions().stored(page, url)))
                    .ifPresent(observation::setScoring);
        }
        return new MessageEnvelope<>(Topic.OBSERVATIONS, url.host(), observation.build());
    }

    private void readContent(
            FetchResult result,
            WebUrl url,
            List<LinkSource> sources,
            LinkBatch links,
            Optional<QueryScorer> scorer,
            Observation.Builder observation) {
        PageState page = result.getPage();
        ParserRules first = sources.get(0).rules();
        WebUrl base = WebUrl.parse(result.getFetch().getFinalUrl()).orElse(url);
        VersionComparer.Compared compared = first.versions().compare(result, base, scorer.isPresent(), parsed -> {
            PageTraits traits = judge.judge(result, base, parsed, first.links());
            observation.setTraits(traits);
            if (!page.getTrace().getProbe()) {
                LinkTrace trace = LinkTraces.after(page, traits);
                boolean trap = LinkTraces.leadNowhere(result, traits);
                sources.forEach(source -> links.addAll(source, parsed, trace, trap));
            }
            if (first.reportsLinkHashes() && page.getPresence() == Presence.PRESENCE_LIVE) {
                observation.addAllLinkMarks(LinkHashes.of(url.host(), parsed, first.links()));
            }
        });
        observation.setDocument(compared.document());
        compared.pluginFailure().ifPresent(observation.getFetchBuilder()::setDetail);
        scorer.flatMap(terms -> terms.changed(page, compared)).ifPresent(observation::setScoring);

        Map<Integer, View.Builder> views = new LinkedHashMap<>();
        for (LinkSource source : sources) {
            ParserRules own = source.rules();
            if (page.hasStored() && own.selectors() != first.selectors()) {
                views.computeIfAbsent(
                                own.selectors(),
                                selectors -> View.newBuilder()
                                        .setSelectors(selectors)
                                        .setDocument(own.versions()
                                                .compare(result, base, false, parsed -> {})
                                                .document()))
                        .addCollections(source.collection().id());
            }
        }
        views.values().forEach(observation::addViews);
    }

    /** Sends the links of the stored version for the collections that have yet to get them. */
    private static void rereadLinks(PageState page, WebUrl url, List<LinkSource> sources, LinkBatch links) {
        List<LinkSource> waiting = sources.stream()
                .filter(source -> source.membership().getNeedsLinks())
                .toList();
        if (!waiting.isEmpty() && page.getPresence() == Presence.PRESENCE_LIVE) {
            WebUrl base = WebUrl.parse(page.getStored().getTargetUrl()).orElse(url);
            waiting.get(0)
                    .rules()
                    .versions()
                    .stored(page, base)
                    .ifPresent(stored -> waiting.forEach(source -> links.addAll(source, stored)));
        }
    }
}
