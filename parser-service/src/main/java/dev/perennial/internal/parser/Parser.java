package dev.perennial.internal.parser;

import dev.perennial.internal.archive.warc.Archive;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Stage;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.content.Documents;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.Aim;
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
public final class Parser implements Stage<FetchResult> {
    // A batch of large documents is sent on in parts, to bound its memory.
    private static final int MAX_HELD_LINK_CHARS = 2 << 20;
    private static final int MAX_HELD_OBSERVATION_BYTES = 4 << 20;

    private final Archiver archiver;
    private final VersionComparer versions;
    private final LinkRules rules;
    private final LinkSurveys surveys;
    private final RecentLinks recent;
    private final boolean marksLinks;
    private final Supplier<Optional<QueryScorer>> queries;
    private final InstantSource clock;

    /** For a crawl without queries. */
    public Parser(Archive archive, ParserCollectionConfig collection, InstantSource clock) {
        this(archive, Optional::empty, collection, clock);
    }

    public Parser(
            Archive archive,
            Supplier<Optional<QueryScorer>> queries,
            ParserCollectionConfig collection,
            InstantSource clock) {
        this.queries = queries;
        this.archiver = new Archiver(archive);
        this.versions = new VersionComparer(
                archive,
                new Documents(collection.content(), collection.order().order().topic()),
                collection.revisits().aim() == Aim.LONGEVITY);
        this.rules = new LinkRules(collection.urls(), collection.scope());
        this.surveys = new LinkSurveys(rules, collection.order());
        this.recent = new RecentLinks(new SeedScope(collection.scope().mode()).coversAll());
        this.marksLinks = collection.revisits().yieldLearning();
        this.clock = clock;
    }

    @Override
    public void handle(List<FetchResult> batch, Outlet outlet) {
        Optional<QueryScorer> scorer = queries.get();
        archiver.archive(batch);
        LinkBatch links = new LinkBatch(rules, surveys, recent, clock.millis());
        List<Envelope<Observation>> observations = new ArrayList<>();
        long bytes = 0;
        for (FetchResult result : batch) {
            Envelope<Observation> observation = observe(result, links, scorer);
            observations.add(observation);
            bytes += observation.message().getSerializedSize();
            if (links.chars() > MAX_HELD_LINK_CHARS || bytes > MAX_HELD_OBSERVATION_BYTES) {
                send(links, observations, outlet);
                links = new LinkBatch(rules, surveys, recent, clock.millis());
                observations = new ArrayList<>();
                bytes = 0;
            }
        }
        send(links, observations, outlet);
        archiver.forget(batch);
    }

    private static void send(LinkBatch links, List<Envelope<Observation>> observations, Outlet outlet) {
        links.send(outlet);
        if (!observations.isEmpty()) {
            outlet.sendAll(observations);
        }
    }

    private Envelope<Observation> observe(FetchResult result, LinkBatch links, Optional<QueryScorer> scorer) {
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
                if (marksLinks && page.getPresence() == Presence.PRESENCE_LIVE) {
                    observation.addAllLinkMarks(LinkMarks.of(url.host(), parsed, rules));
                }
            });
            observation.setDocument(compared.document());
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
        return new Envelope<>(Topic.OBSERVATIONS, url.host(), observation.build());
    }
}
