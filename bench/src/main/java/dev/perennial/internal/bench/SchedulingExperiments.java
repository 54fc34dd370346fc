package dev.perennial.internal.bench;

import dev.perennial.internal.simulator.servers.PageSelection;
import dev.perennial.internal.simulator.servers.PoliteWeb;
import dev.perennial.internal.simulator.servers.ServerSelection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the tables of docs/benchmarks.md. */
public final class SchedulingExperiments {
    private static final long SEED = 1;
    private static final int SERVERS = 82_034;
    private static final double SECONDS = 6 * 3600;

    private SchedulingExperiments() {}

    public static void main(String[] args) {
        serverSelection();
        System.out.println();
        pageSelection();
    }

    private static void serverSelection() {
        List<ServerSelection.Server> servers = ServerSelection.population(SERVERS, SEED);
        int bound = ServerSelection.bound(servers);
        long wanted = ServerSelection.EDF.run(servers, bound, SECONDS, SEED).wanted();
        System.out.printf(
                Locale.ROOT, "%,d servers, bound %d, %,d downloads wanted. Missed:%n%n", servers.size(), bound, wanted);
        header("Connections", ServerSelection.values());
        for (double times : new double[] {0.5, 0.8, 1, 1.1, 1.5, 2, 3, 10, 30}) {
            int connections = (int) Math.round(times * bound);
            row(
                    connections + " (" + times + " x)",
                    Stream.of(ServerSelection.values())
                            .map(policy -> String.format(
                                    Locale.ROOT,
                                    "%,d",
                                    policy.run(servers, connections, SECONDS, SEED)
                                            .missed())));
        }
    }

    private static void pageSelection() {
        PoliteWeb web = new PoliteWeb(40, 1600, SEED);
        header("Budget", PageSelection.values());
        for (int percent : new int[] {1, 10, 90}) {
            row(
                    percent + "%",
                    Stream.of(PageSelection.values())
                            .map(policy ->
                                    String.format(Locale.ROOT, "%.3f", web.shareOfBound(policy, percent / 100.0))));
        }
    }

    private static void header(String first, Enum<?>[] columns) {
        row(first, Stream.of(columns).map(Enum::name));
        row("---", Stream.of(columns).map(column -> "---:"));
    }

    private static void row(String first, Stream<String> cells) {
        System.out.println(cells.collect(Collectors.joining(" | ", "| " + first + " | ", " |")));
    }
}
