package dev.perennial.internal.simulator.servers;

import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which waiting server gets a free connection (Tamura and Kitsuregawa, 2009). Each server wants one download in every
 * period of its access interval, and a period that passes without one is missed for good.
 */
public enum ServerSelection {
    /** Earliest deadline first, as the scheduler does. */
    EDF,
    /** First come, first served. */
    FCFS,
    /** Shortest interval first. */
    FREQ,
    /** Largest share of a connection first. */
    RM,
    /** Shortest download first. */
    SJF;

    /** Both in seconds. */
    public record Server(double interval, double meanDownload) {}

    /** Counts only periods that ended within the run. */
    public record Result(long wanted, long missed) {}

    private record Entry(double key, int server) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            return key != other.key ? Double.compare(key, other.key) : Integer.compare(server, other.server);
        }
    }

    private static final double POLITENESS = 10;
    private static final double DOWNLOAD_SPREAD = 0.5;

    /**
     * Log-normal intervals and download times with the paper's summary figures: a mean download of 1 s, and 1% of the
     * servers wanting a visit a minute or more, which are left out as infeasible.
     */
    public static List<Server> population(int servers, long seed) {
        Random random = new Random(seed);
        return Stream.generate(() -> new Server(
                        Math.min(400 * 86_400, Math.exp(11.08 + 3 * random.nextGaussian())),
                        Math.min(20, Math.exp(random.nextGaussian() - 0.5))))
                .limit(servers)
                .filter(server -> server.interval() >= 60)
                .toList();
    }

    /** No policy can do with fewer connections than this. */
    public static int bound(List<Server> servers) {
        return (int) Math.ceil(servers.stream()
                .mapToDouble(server -> Math.min(1, server.meanDownload() / server.interval()))
                .sum());
    }

    /** All periods begin at time 0, as in the paper's deadline formula. */
    public Result run(List<Server> servers, int connections, double seconds, long seed) {
        Random random = new Random(seed);
        PriorityQueue<Double> free = new PriorityQueue<>(Collections.nCopies(connections, 0.0));
        PriorityQueue<Entry> idle = new PriorityQueue<>();
        PriorityQueue<Entry> waiting = new PriorityQueue<>();
        IntStream.range(0, servers.size()).forEach(server -> idle.add(new Entry(0, server)));
        long served = 0;
        double now = 0;
        while (true) {
            now = Math.max(
                    now,
                    Math.max(free.element(), waiting.isEmpty() ? idle.element().key() : 0));
            if (now >= seconds) {
                break;
            }
            while (!idle.isEmpty() && idle.element().key() <= now) {
                Entry ready = idle.remove();
                waiting.add(new Entry(key(servers.get(ready.server()), ready.key()), ready.server()));
            }
            Entry next = waiting.remove();
            Server server = servers.get(next.server());
            double periodEnd = periodEnd(server, now);
            if (now > periodEnd - server.meanDownload()) {
                idle.add(new Entry(periodEnd, next.server()));
            } else if (this == EDF && next.key() < now) {
                waiting.add(new Entry(key(server, now), next.server()));
            } else {
                double downloadFactor = Math.exp(DOWNLOAD_SPREAD * (random.nextGaussian() - DOWNLOAD_SPREAD / 2));
                double done = now + server.meanDownload() * downloadFactor;
                free.remove();
                free.add(done);
                idle.add(new Entry(Math.max(periodEnd, done + POLITENESS), next.server()));
                served += periodEnd <= seconds ? 1 : 0;
            }
        }
        long wanted = servers.stream()
                .mapToLong(server -> (long) (seconds / server.interval()))
                .sum();
        return new Result(wanted, wanted - served);
    }

    private double key(Server server, double now) {
        return switch (this) {
            case EDF -> periodEnd(server, now) - server.meanDownload();
            case FCFS -> now;
            case FREQ -> server.interval();
            case RM -> -server.meanDownload() / server.interval();
            case SJF -> server.meanDownload();
        };
    }

    /** The small addend keeps a period's first moment from being rounded into the period before. */
    private static double periodEnd(Server server, double now) {
        return (Math.floor(now / server.interval() + 1e-9) + 1) * server.interval();
    }
}
