package dev.perennial.internal.admin.removal;

import com.google.common.collect.Iterators;
import dev.perennial.internal.admin.purge.PurgeQueue;
import dev.perennial.internal.admin.purge.RedirectResolver;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VisitEraser;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.proto.Purge;
import dev.perennial.internal.proto.PurgeMark;
import dev.perennial.internal.proto.PurgeRound;
import dev.perennial.internal.proto.RemovalProgress;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Takes the pages of waiting purges off the schedule and out of the version index, some purges at a time. */
final class PurgeEraser {
    /** A round is stored in one row. */
    private static final int ROUND_BYTES = 256 << 10;

    private static final int COMMANDS_PER_SEND = 1_000;

    private final MessageSender sender;
    private final RowStore store;
    private final PurgeQueue queue;
    private final InstantSource clock;
    private final PurgeMarks marks;
    private final VersionIndex index;
    private final VisitEraser eraser;

    PurgeEraser(MessageSender sender, RowStore store, PurgeQueue queue, InstantSource clock) {
        this.sender = sender;
        this.store = store;
        this.queue = queue;
        this.clock = clock;
        marks = new PurgeMarks(store);
        index = new VersionIndex(store);
        eraser = new VisitEraser(store);
    }

    /**
     * Does the round that a crash or a stop cut short, or else the next.
     *
     * @param settle waits until parsers and estimators have seen new marks and finished the batches that they had begun
     * @param checkpoint is called between pages, and throws to stop
     */
    void runRound(Runnable settle, Runnable checkpoint) {
        RemovalProgress progress = queue.progress();
        PurgeRound round = progress.hasRound() ? progress.getRound() : begin(progress.getErasedPurges(), settle);
        ReleasedRecords released = new ReleasedRecords(store, progress.getCompactions());
        long untilMs = round.getMark().getUntilMs();
        for (Purge purge : round.getPurgesList()) {
            Iterator<String> urls = purge.getWholeSite()
                    ? Iterators.concat(
                            new UrlIndex(store).urlsOf(purge.getHost()),
                            new ArchivedUrls(store).robotsOf(purge.getHost()).iterator())
                    : purge.getUrlsList().iterator();
            urls.forEachRemaining(url -> {
                checkpoint.run();
                erasePage(url, untilMs, released);
            });
            Set<String> purged = Set.copyOf(purge.getUrlsList());
            purge.getFormerRedirectsList().forEach(url -> eraseRedirects(url, purged, untilMs, released));
        }
        queue.update(next -> next.clearRound()
                .setErasedPurges(round.getMark().getNumber())
                .setCompactionNeeded(true)
                .clearCompactedFile());
    }

    /**
     * The marks stop the visits that are under way. The commands go out only once the purge's moment is fixed, so whatever a
     * later seed fetches is later than that moment.
     */
    private PurgeRound begin(long erased, Runnable settle) {
        RedirectResolver redirects = new RedirectResolver(store);
        List<Purge> purges = new ArrayList<>();
        for (int bytes = 0; bytes < ROUND_BYTES; ) {
            Optional<Purge> next = queue.get(erased + purges.size() + 1).map(redirects::resolve);
            if (next.isEmpty()) {
                break;
            }
            purges.add(next.get());
            bytes += next.get().getSerializedSize();
        }
        PurgeMark.Builder mark = PurgeMark.newBuilder().setNumber(erased + purges.size());
        marks.put(purges, mark.setUntilMs(clock.millis()).build());
        settle.run();
        marks.put(purges, mark.setUntilMs(clock.millis()).build());
        Stream<MessageEnvelope<SchedulerMessage>> confirmations = purges.stream()
                .map(Purge::getHost)
                .distinct()
                .map(host -> OperatorMessages.confirmPurge(host, mark.getNumber()));
        Iterators.partition(
                        Stream.concat(purges.stream().flatMap(PurgeEraser::removalsOf), confirmations)
                                .iterator(),
                        COMMANDS_PER_SEND)
                .forEachRemaining(sender::sendAll);
        PurgeRound round =
                PurgeRound.newBuilder().addAllPurges(purges).setMark(mark).build();
        queue.update(next -> next.setRound(round));
        return round;
    }

    private static Stream<MessageEnvelope<SchedulerMessage>> removalsOf(Purge purge) {
        return purge.getWholeSite()
                ? Stream.of(OperatorMessages.removeSite(purge.getHost()))
                : purge.getUrlsList().stream().map(url -> OperatorMessages.purgePage(purge.getHost(), url));
    }

    private void erasePage(String url, long untilMs, ReleasedRecords released) {
        released.addAll(index.visits(url, untilMs));
        index.versions(url, untilMs)
                .map(version -> version.getFetch().getFinalUrl())
                .filter(target -> !target.isEmpty())
                .distinct()
                .forEach(target -> eraser.eraseRedirect(url, target, untilMs));
        eraser.eraseVisits(url, 0, untilMs);
        eraser.eraseRobotsMarker(url, untilMs);
        index.latest(url)
                .filter(latest -> latest.getFetch().getTimeMs() <= untilMs)
                .ifPresent(eraser::eraseLatest);
    }

    private void eraseRedirects(String url, Set<String> purged, long untilMs, ReleasedRecords released) {
        Predicate<Visit> redirected = visit -> purged.contains(visit.getFetch().getFinalUrl())
                || purged.contains(visit.getContent().getTargetUrl());
        released.addAll(index.visits(url, untilMs).filter(redirected));
        index.visits(url, untilMs).filter(redirected).forEach(visit -> {
            eraser.eraseRedirect(url, visit.getFetch().getFinalUrl(), untilMs);
            eraser.eraseVisits(
                    url, visit.getFetch().getTimeMs(), visit.getFetch().getTimeMs());
        });
    }
}
