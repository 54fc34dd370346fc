package dev.perennial.internal.cli.simulate;

import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.simulator.compare.ComparedPolicy;
import dev.perennial.internal.simulator.compare.CostChart;
import dev.perennial.internal.simulator.compare.CostCurve;
import dev.perennial.internal.simulator.compare.PolicyComparison;
import dev.perennial.internal.simulator.compare.ScoreTable;
import dev.perennial.internal.simulator.compare.VisitLog;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code perennial simulate}. */
@Command(name = "simulate", description = "Compare revisit policies on a recorded or a synthetic web, in virtual time.")
public final class SimulateCommand implements Subcommand {
    @Mixin
    private ScenarioOptions web;

    @Option(
            names = "--every",
            paramLabel = "DURATION",
            description = "The budget, as the mean time between visits to a live page. Required.")
    private @Nullable String every;

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            description =
                    "Run only this one: perennial, uniform, nutch, stormcrawler, lambdacrawl, proportional, batch,"
                            + " shadowed or, on a synthetic web, optimum.")
    private @Nullable ComparedPolicy policy;

    @Option(
            names = "--visits-out",
            paramLabel = "FILE",
            description = "Write each revisit of Perennial, or of --policy, as URL, tab, epoch seconds.")
    private @Nullable Path visitsOut;

    @Option(names = "--chart", paramLabel = "FILE", description = "Draw staleness against revisits as SVG.")
    private @Nullable Path chart;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.SIMULATE;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) throws IOException {
        if (every == null) {
            throw new InputException("give the budget with --every, such as --every 7d");
        }
        Duration budget = ValueParsers.ofFlag("--every", every, ValueParsers::positiveDuration);
        ChangeScenario scenario = web.scenario();
        List<ComparedPolicy> contenders = contenders(scenario);
        PolicyComparison comparison = new PolicyComparison(scenario, budget, settings);
        try (Writer visits = create("--visits-out", visitsOut);
                Writer svg = create("--chart", chart)) {
            VisitLog log = new VisitLog();
            List<PolicyComparison.Entry> entries = new ArrayList<>();
            for (ComparedPolicy comparedPolicy : contenders) {
                boolean logged = entries.isEmpty() && visitsOut != null;
                entries.add(logged ? comparison.run(comparedPolicy, log) : comparison.run(comparedPolicy));
            }
            log.writeTo(visits, scenario);
            PolicyComparison.Entry first = entries.get(0);
            List<CostCurve> curves = entries.stream()
                    .skip(1)
                    .map(entry -> comparison.curveThrough(entry, first.score().staleness()))
                    .collect(Collectors.toCollection(ArrayList::new));
            ScoreTable.lines(comparison, entries, curves).forEach(invocation.out()::println);
            if (chart != null) {
                curves.add(0, comparison.curveAround(first));
                svg.write(CostChart.draw(PrintableText.of(scenario.name()), curves));
            }
        }
    }

    private List<ComparedPolicy> contenders(ChangeScenario scenario) {
        if (policy == null) {
            return Stream.of(ComparedPolicy.values())
                    .filter(comparedPolicy -> comparedPolicy.canRun(scenario))
                    .toList();
        }

        if (!policy.canRun(scenario)) {
            throw new InputException("--policy " + policy.label() + " needs true rates, which only --synthetic has");
        }
        return List.of(policy);
    }

    /** Opened before the run, so that a wrong path does not waste it. */
    private Writer create(String flag, @Nullable Path file) {
        if (file == null) {
            return Writer.nullWriter();
        }
        try {
            if (web.isTrace(file)) {
                throw new InputException(flag + " would overwrite the trace");
            }
            return Files.newBufferedWriter(file);
        } catch (NoSuchFileException e) {
            throw new InputException(flag + ": the directory of " + file + " does not exist", e);
        } catch (AccessDeniedException e) {
            throw new InputException(flag + ": no permission to write " + file, e);
        } catch (IOException e) {
            throw new InputException(flag + ": cannot write " + e.getMessage(), e);
        }
    }
}
