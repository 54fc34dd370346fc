package dev.perennial.internal.parser.noise;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.content.DocumentParser;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.text.TextDeltas;
import dev.perennial.internal.content.watch.WatchCondition;
import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.noise.ChangeJudge;
import dev.perennial.internal.policy.noise.ChangeJudgement;
import dev.perennial.internal.policy.noise.SiteNoiseCounts;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteKnowledge;
import dev.perennial.internal.proto.SiteNoise;
import dev.perennial.internal.proto.VisitStatus;
import java.net.URL;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** One page through its visits: read and compared as the parser does it, judged and kept as the estimator does. */
final class WatchedPage {
    static final Duration MIN_INTERVAL = Duration.ofMinutes(1);

    private static final WebUrl URL = WebUrl.parse("http://news.test/page").orElseThrow();

    final PageState.Builder state = PageState.newBuilder();
    SiteNoise site = SiteNoise.getDefaultInstance();
    String mediaType = "text/html";
    Duration gap = Duration.ofSeconds(67);
    private final DocumentParser documentParser;
    private final List<WatchCondition> conditions;
    private Instant now = Instant.parse("2026-03-09T10:07:13Z");
    private ParsedDocument last;

    WatchedPage() {
        this(Settings.DEFAULTS);
    }

    WatchedPage(Settings settings) {
        conditions = ContentConfig.from(settings).conditions();
        documentParser = new DocumentParser(
                ContentConfig.from(settings), OrderConfig.from(settings).order().topic());
    }

    Instant nextVisit() {
        return now.plus(gap);
    }

    ChangeJudgement visit(String body) {
        return visitAfter(gap, body);
    }

    ChangeJudgement visitAfter(Duration wait, String body) {
        now = now.plus(wait);
        ParsedDocument parsed = documentParser.read(
                URL,
                name -> name.equals("Content-Type") ? List.of(mediaType) : List.of(),
                ByteString.copyFromUtf8(body));
        long digest = Hashing.murmur3_128().hashUnencodedChars(body).asLong();
        Document.Builder document = Document.newBuilder().setContentDigest(digest);
        boolean same = last != null && digest == state.getContentDigest();
        if (last != null && !same && parsed.hasText()) {
            document.setDelta(TextDeltas.between(last, parsed, conditions));
        }
        ChangeJudgement judgement = new ChangeJudge(MIN_INTERVAL)
                .judge(Observation.newBuilder()
                        .setPage(state)
                        .setSite(SiteKnowledge.newBuilder().setNoise(site))
                        .setFetch(Fetch.newBuilder()
                                .setTimeMs(now.toEpochMilli())
                                .setStatus(
                                        same ? VisitStatus.VISIT_STATUS_IDENTICAL : VisitStatus.VISIT_STATUS_CONTENT))
                        .setDocument(document)
                        .build());
        state.setNoise(judgement.noise());
        site = SiteNoiseCounts.learn(site, judgement.evidence());
        if (judgement.withheld()) {
            state.getModelBuilder().setFailedMs(now.toEpochMilli());
            return judgement;
        }
        last = parsed;
        state.setContentDigest(digest).setPresence(Presence.PRESENCE_LIVE).setObservedMs(now.toEpochMilli());
        if (!same) {
            state.getStoredBuilder().setDateMs(now.toEpochMilli());
        }
        return judgement;
    }
}
