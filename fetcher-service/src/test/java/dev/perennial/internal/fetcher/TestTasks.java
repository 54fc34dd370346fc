package dev.perennial.internal.fetcher;

import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.RobotsJob;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Leases as a scheduler grants them, with a minute to start and two to finish. */
public final class TestTasks {
    private static final AtomicLong IDS = new AtomicLong();

    private TestTasks() {}

    public static FetchTask.Builder pages(long now, String... urls) {
        FetchTask.Builder task = lease(now, urls[0]);
        task.addRobotsBuilder().setOrigin(WebUrl.parse(urls[0]).orElseThrow().origin());
        Stream.of(urls).forEach(url -> task.addPagesBuilder().setUrl(url));
        return task;
    }

    public static FetchTask.Builder robots(long now, String origin) {
        return lease(now, origin)
                .addRobotsJobs(RobotsJob.newBuilder().setOrigin(origin).setUrl(origin + "/robots.txt"));
    }

    /** The next visit to a page, with the state that the estimator makes of a result. */
    public static FetchTask.Builder revisit(long now, FetchResult result) {
        Capture capture = result.getExchanges(result.getExchangesCount() - 1).getCapture();
        FetchTask.Builder task = pages(now, result.getPage().getUrl());
        task.getPagesBuilder(0)
                .setEtag(result.getFetch().getEtag())
                .setLastModified(result.getFetch().getLastModified())
                .getStoredBuilder()
                .setRecordId(capture.getRecordId())
                .setDateMs(capture.getDateMs())
                .setPayloadDigest(capture.getPayloadDigest())
                .setTargetUrl(result.getFetch().getFinalUrl());
        return task;
    }

    private static FetchTask.Builder lease(long now, String url) {
        return FetchTask.newBuilder()
                .setHost(WebUrl.parse(url).orElseThrow().host())
                .setLeaseId(IDS.incrementAndGet())
                .setStartByMs(now + 60_000)
                .setDeadlineMs(now + 120_000)
                .setPrivateAllowed(true);
    }
}
