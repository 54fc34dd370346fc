package dev.perennial.internal.simulator.faults;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Commands;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.estimator.Estimator;
import dev.perennial.internal.estimator.EstimatorCollectionConfig;
import dev.perennial.internal.parser.Parser;
import dev.perennial.internal.parser.ParserCollectionConfig;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.SeedRouter;
import dev.perennial.internal.simulator.crawl.Timeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One seeded life of a small cluster: a stormy minute, then calm, in which the crawl must come right by itself. */
final class FaultRun {
    private static final long STORM_MS = 50_000;
    private static final long LONGEST_RECOVERY_MS = Duration.ofMinutes(30).toMillis();
    // Longer than a lease, a late duplicate and a freeze.
    private static final long AFTERMATH_MS = 25_000;
    private static final long WATCH_MS = 3 * World.MAX_INTERVAL_MS / 2;

    private final World world;
    private final List<List<SchedulerNode>> schedulers = new ArrayList<>();

    private FaultRun(long seed, Flaw flaw) {
        world = new World(seed, flaw);
        world.fetchers.addAll(List.of(new FetcherNode(world), new FetcherNode(world)));
        new StageNode<>(
                        world,
                        world.seeds,
                        machine -> new SeedRouter(UrlConfig.from(world.settings), ScopeConfig.from(world.settings)))
                .start();
        new StageNode<>(
                        world,
                        world.results,
                        machine -> new Parser(machine, ParserCollectionConfig.from(world.settings), machine))
                .start();
        new StageNode<>(
                        world,
                        world.observations,
                        machine -> new Estimator(machine, EstimatorCollectionConfig.from(world.settings), machine))
                .start();
        for (int partition = 0; partition < World.PARTITIONS; partition++) {
            schedulers.add(List.of(new SchedulerNode(world, partition), new SchedulerNode(world, partition)));
        }
    }

    /** Returns how often each fault struck, or throws the violation. */
    static Map<Faults.Kind, Integer> run(long seed, Flaw flaw) {
        FaultRun run = new FaultRun(seed, flaw);
        run.storm();
        run.calm();
        return run.world.faults.injected;
    }

    private void storm() {
        // The seeds reach the inboxes before any link that needs their scope, and again by way of the topic.
        for (String host : TinyWeb.HOSTS) {
            Link.Builder seed = Link.newBuilder().setUrl("http://" + host + "/").setRole(PageRole.PAGE_ROLE_SEED);
            SchedulerMessage links = SchedulerMessage.newBuilder()
                    .setLinks(Links.newBuilder().setHost(host).addLinks(seed))
                    .build();
            world.publish(Envelope.toOwnerOf(host, links));
            world.publish(new Envelope<>(Topic.SEEDS, "", ByteString.copyFromUtf8(seed.getUrl())));
        }
        schedulers.forEach(nodes -> world.timeline.after(0, nodes.get(0)::assign));
        for (long time = 1_000; time < STORM_MS; time += 1_000) {
            world.timeline.after(time, this::meddle);
        }
        world.timeline.after(STORM_MS, world.faults::cease);
        world.timeline.pass(STORM_MS);
    }

    private void meddle() {
        if (world.faults.strikes(Faults.Kind.OPERATOR)) {
            String url =
                    world.web.pages().get(world.random.nextInt(world.web.pages().size()));
            String host = WebUrl.parse(url).orElseThrow().host();
            world.publish(
                    world.random.nextBoolean()
                            ? Commands.refetch(host, url)
                            : Commands.reweigh(host, url, 1 + world.random.nextInt(3)));
        }
        if (world.faults.strikes(Faults.Kind.REBALANCE)) {
            List<SchedulerNode> nodes = schedulers.get(world.random.nextInt(schedulers.size()));
            int heir = world.random.nextInt(2);
            // The former owner hears of it late, and until then goes on as a stale owner.
            nodes.get(1 - heir).revokeIn(world.random.nextLong(6_000));
            nodes.get(heir).assign();
        }
    }

    private void calm() {
        long giveUp = world.timeline.now() + LONGEST_RECOVERY_MS;
        world.timeline.pass(AFTERMATH_MS);
        while (!(world.guarantees.isCurrent() && isAtEase()) && world.timeline.now() < giveUp) {
            world.timeline.pass(2_000);
        }
        long calmSince = world.timeline.now();
        world.timeline.pass(WATCH_MS);
        world.guarantees.checkAtRest(calmSince);
    }

    /** No host or page is still serving a back-off, and no backlog is left. */
    private boolean isAtEase() {
        return world.web.pages().stream()
                .allMatch(url -> world.guarantees.isRevisited(
                        url, Timeline.START + STORM_MS + AFTERMATH_MS - World.MAX_INTERVAL_MS));
    }
}
