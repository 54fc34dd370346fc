package dev.perennial.internal.bench.faults;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Totals;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import picocli.CommandLine;

/** Crawls through seeded faults on real processes, and checks the five guarantees. See docs/internals/fault-testing.md. */
@CommandLine.Command(name = "faults", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class FaultBenchmark implements Callable<Integer> {
    private static final Duration TAKEOVER_TARGET = Duration.ofSeconds(30);
    private static final int VIOLATIONS_SHOWN = 10;

    @CommandLine.Option(names = "--dir", required = true, description = "An empty directory for data and logs.")
    private Path directory = Path.of("");

    @CommandLine.Option(
            names = "--seed",
            description = "Decides the web and the faults, but not the processes' timing.")
    private long seed = 1;

    @CommandLine.Option(names = "--faults")
    private int faults = 100;

    @CommandLine.Option(names = "--sites")
    private int sites = 6;

    @CommandLine.Option(names = "--minutes", description = "Begin no more faults after this long.")
    private int minutes = 120;

    @CommandLine.Option(names = "--partitions")
    private int partitions = 12;

    public static void main(String[] args) {
        System.exit(new CommandLine(new FaultBenchmark()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        Instant latest = Instant.now().plus(Duration.ofMinutes(minutes));
        Settings defaults = Settings.DEFAULTS;
        FaultRun.Shape shape = new FaultRun.Shape(
                3, partitions, sites, defaults.get(CrawlSettings.DELAY), defaults.get(CrawlSettings.FETCH_TIMEOUT));
        try (FaultRun run = new FaultRun(directory, seed, shape, FaultBenchmark::note)) {
            run.start().shareClasses();
            RunEvidence evidence = run.runRounds(FaultPlan.generate(seed, faults, shape.freeze()), latest);
            run.injected().stream()
                    .collect(Collectors.groupingBy(InjectedFault::kind, TreeMap::new, Collectors.counting()))
                    .forEach((kind, count) -> System.out.printf("%4d %s%n", count, kind));
            describe(evidence);
            int violations = reportViolations(evidence);
            List<Duration> takeovers = run.takeovers().stream().sorted().toList();
            System.out.printf(
                    "%d violations in %d faults. Takeovers in ms: %s%n",
                    violations,
                    run.injected().size(),
                    takeovers.stream().map(Duration::toMillis).toList());
            return violations == 0
                            && run.injected().size() == faults
                            && takeovers.stream().allMatch(time -> time.compareTo(TAKEOVER_TARGET) <= 0)
                    ? 0
                    : 1;
        }
    }

    private static void describe(RunEvidence evidence) {
        System.out.printf(
                "%d requests (%d excused by a thaw), %d schedules, %d leases ran out%n",
                evidence.web().requests().size(),
                PolitenessCheck.of(evidence.web()).exempted(),
                evidence.state().schedules().size(),
                evidence.state().totals().stream()
                        .mapToLong(Totals::getExpiredLeases)
                        .sum());
        System.out.printf(
                "%d events in %d deliveries, %d index rows, %d records, at most %d messages waiting%n",
                evidence.topics().distinctChanges().size(),
                evidence.topics().changes().size(),
                evidence.state().visits().values().stream().mapToInt(List::size).sum(),
                evidence.archive().records().size(),
                evidence.health().backlog());
    }

    private static int reportViolations(RunEvidence evidence) {
        int count = 0;
        for (GuaranteeCheck guarantee : GuaranteeCheck.values()) {
            List<String> violations = guarantee.violations(evidence);
            System.out.println(guarantee + ": " + violations.size() + " violations");
            violations.stream().limit(VIOLATIONS_SHOWN).forEach(violation -> System.out.println("  " + violation));
            count += violations.size();
        }
        return count;
    }

    static void note(String line) {
        System.err.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + line);
    }
}
