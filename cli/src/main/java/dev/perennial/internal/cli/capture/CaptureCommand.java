package dev.perennial.internal.cli.capture;

import dev.perennial.internal.capture.CaptureFiles;
import dev.perennial.internal.capture.CaptureOptions;
import dev.perennial.internal.capture.CaptureRunner;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.crawl.SeedArguments;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.console.ConsoleRunner;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.BackendSettings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code perennial capture}. */
@Command(
        name = "capture",
        description = {
            "Take a snapshot of one site, as close to a single moment as politeness allows.",
            "It ends with a WACZ and a report, and serves the console only if --http is given."
        })
public final class CaptureCommand implements Subcommand {
    private enum Strategy {
        COHERENT,
        SHARP
    }

    private enum Revisiting {
        SELECTIVE,
        REVISITS,
        THRESHOLD,
        INTERVALS
    }

    private static final double CONFIDENCE = 0.95;

    @Parameters(paramLabel = "URL", description = "The page to start from.")
    private String url = "";

    @Option(
            names = "--strategy",
            paramLabel = "NAME",
            description =
                    "coherent (the default) fetches each page twice, to verify it; sharp once, with the least blur.")
    private Strategy strategy = Strategy.COHERENT;

    @Option(
            names = "--schedule",
            paramLabel = "NAME",
            description = "For coherent: selective (the default), revisits, threshold or intervals.")
    private Optional<Revisiting> schedule = Optional.empty();

    @Option(
            names = "--confidence",
            paramLabel = "P",
            description = "For threshold and intervals: the chance wanted that a page stays unchanged. Default: 0.95.")
    private Optional<String> confidence = Optional.empty();

    @Option(
            names = "--compare",
            paramLabel = "HOW",
            description = "What must match for a page to be unchanged: bytes (the default), text or shingles.")
    private CaptureOptions.Comparison compare = CaptureOptions.Comparison.BYTES;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Where to write the WACZ. Default: under captures/ in --data.")
    private Optional<Path> output = Optional.empty();

    @Option(
            names = "--graphml",
            paramLabel = "FILE",
            description = "Where to write the site tree. Default: under captures/ in --data.")
    private Optional<Path> graphml = Optional.empty();

    @Option(names = "--json", description = "Print the report as JSON.")
    private boolean json;

    @Override
    public Set<Setting<?>> flags() {
        return FlagSets.CAPTURE;
    }

    @Override
    public boolean toleratesCrawlFlags() {
        return true;
    }

    @Override
    public void run(Settings settings, CommandInvocation invocation) {
        Link start = SeedArguments.parse(url, settings).toBuilder()
                .setRole(PageRole.PAGE_ROLE_SEED)
                .setFromOperator(true)
                .build();

        CaptureSchedule chosen = chosenSchedule();
        CaptureOptions options = new CaptureOptions(start, chosen, chosenConfidence(chosen), compare);
        CaptureFiles files = new CaptureFiles(settings.get(BackendSettings.DATA), output, graphml);
        ProcessContext context = invocation.processContext(settings);
        CaptureRunner.run(
                options, files, context, ConsoleRunner.ifAddressGiven(context), new CapturePrinter(invocation, json));
    }

    private CaptureSchedule chosenSchedule() {
        if (strategy == Strategy.COHERENT) {
            return CaptureSchedule.valueOf(schedule.orElse(Revisiting.SELECTIVE).name());
        }
        if (schedule.isPresent()) {
            throw new InputException("--schedule orders revisits, and --strategy sharp makes none");
        }
        return CaptureSchedule.SHARP;
    }

    private double chosenConfidence(CaptureSchedule chosen) {
        if (confidence.isEmpty()) {
            return CONFIDENCE;
        }
        if (chosen != CaptureSchedule.THRESHOLD && chosen != CaptureSchedule.INTERVALS) {
            throw new InputException("--confidence needs --schedule threshold or intervals");
        }
        String text = confidence.get().strip();
        if (!text.matches("0?\\.\\d{1,9}") || Double.parseDouble(text) == 0) {
            throw new InputException("--confidence: '" + text + "' is not a number between 0 and 1, such as 0.95");
        }
        return Double.parseDouble(text);
    }
}
