package dev.perennial.internal.cli.collection;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Joiner;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.collection.CollectionAdmin;
import dev.perennial.internal.admin.collection.CollectionChange;
import dev.perennial.internal.admin.collection.CollectionEditor;
import dev.perennial.internal.admin.collection.CollectionSpec;
import dev.perennial.internal.admin.collection.CollectionSummary;
import dev.perennial.internal.admin.collection.CollectionYaml;
import dev.perennial.internal.admin.collection.EditImpact;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.InputFiles;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.crawl.SeedArguments;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.cli.output.HumanFormat;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.StoredCollections;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The verbs of {@code perennial collection}. */
public final class CollectionCommands {
    private CollectionCommands() {}

    public static List<Subcommand> all() {
        return List.of(
                new Add(),
                new Change(),
                new ListAll(),
                new Show(),
                new Apply(),
                new Pause(),
                new Resume(),
                new Remove());
    }

    private abstract static class Verb implements Subcommand {
        abstract void run(CrawlAdmin crawl, CommandInvocation invocation);

        /** Reads and checks the command's own input, before anything is opened. Returns whether to create the crawl. */
        boolean prepare(Settings settings, CommandInvocation invocation) {
            return false;
        }

        @Override
        public Set<Setting<?>> flags() {
            return FlagSets.CREATING;
        }

        @Override
        public boolean takesOnlyTypedArguments() {
            return true;
        }

        @Override
        public final void run(Settings settings, CommandInvocation invocation) {
            boolean creates = prepare(settings, invocation);
            // What was given describes the collection that is edited, and is no fallback for "default".
            ProcessContext context = invocation.processContext(settings.without(StoredCollections.SETTINGS));
            try (CrawlBackend backend = creates
                    ? CrawlBackend.attachOrCreate(context.backendConfig())
                    : CrawlBackend.attach(context.backendConfig())) {
                run(context.adminOf(backend), invocation);
            }
        }
    }

    private abstract static class NamedVerb extends Verb {
        @Parameters(index = "0", paramLabel = "NAME", description = "The collection.")
        String name = "";
    }

    /** Takes seeds, labels and the flags that concern pages and sites. */
    private abstract static class Describing extends NamedVerb {
        @Parameters(index = "1..*", paramLabel = "URL", arity = "0..*", description = "Seeds to list.")
        private List<String> urls = new ArrayList<>();

        @Option(
                names = "--seeds",
                paramLabel = "FILE",
                description = "Seeds as text, CSV or JSON Lines; - reads standard input.")
        private @Nullable String seedFile;

        @Option(
                names = "--label",
                paramLabel = "NAME=VALUE",
                description = "A note for people. Repeatable; an empty value removes it.")
        private List<String> labelArguments = new ArrayList<>();

        final Map<String, List<String>> given = new TreeMap<>();
        final Map<String, String> labels = new TreeMap<>();
        final List<CollectionSpec.Seed> seeds = new ArrayList<>();

        @Override
        public Set<Setting<?>> flags() {
            return FlagSets.DESCRIBING_A_COLLECTION;
        }

        @Override
        boolean prepare(Settings settings, CommandInvocation invocation) {
            StoredCollections.SETTINGS.stream()
                    .filter(settings::isGiven)
                    .forEach(setting -> given.put(setting.name(), settings.givenValues(setting)));
            for (String label : labelArguments) {
                String[] parts = label.split("=", 2);
                if (parts.length < 2) {
                    throw new InputException("--label: '" + PrintableText.of(label, 70) + "' is not NAME=VALUE");
                }
                labels.put(parts[0], parts[1]);
            }
            SeedArguments.open(urls, seedFile, UrlCanonicalizer.KEEPING_PARAMETERS, settings, invocation)
                    .ifPresent(source -> source.forEach(seed -> {
                        if (seeds.size() == CollectionEditor.MAX_SEEDS) {
                            throw CollectionEditor.tooManySeeds();
                        }
                        seeds.add(CollectionSpec.Seed.of(seed));
                    }));
            return false;
        }
    }

    @Command(
            name = "collection add",
            description = "Create a collection: a stored job with seeds and settings of its own.")
    private static final class Add extends Describing {
        @Override
        boolean prepare(Settings settings, CommandInvocation invocation) {
            CollectionEditor.checkName(name);
            super.prepare(settings, invocation);
            CrawlSettings.checkIntervals(settings);
            return true;
        }

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            crawl.collections()
                    .add(new CollectionSpec(name, null, false, labels, seeds, given, Map.of()), Author.ofProcess());
            invocation
                    .out()
                    .println("Added the collection " + name + " with " + HumanFormat.count(seeds.size(), "seed") + ".");
            noteIfStopped(crawl, invocation);
        }
    }

    @Command(name = "collection set", description = "Change some settings of a collection, or of one of its sites.")
    private static final class Change extends Describing {
        @Option(names = "--unset", paramLabel = "FLAG", description = "Go back to this flag's default. Repeatable.")
        private List<String> unset = new ArrayList<>();

        @Option(names = "--remove-seed", paramLabel = "URL", description = "Take a seed off the list. Repeatable.")
        private List<String> removedSeeds = new ArrayList<>();

        @Option(names = "--site", paramLabel = "HOST", description = "The flags are for this host alone.")
        private Optional<String> site = Optional.empty();

        @Option(names = "--dry-run", description = "Change nothing, and say how many pages the change would touch.")
        private boolean dryRun;

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            List<String> names =
                    unset.stream().map(flag -> flag.replaceFirst("^--", "")).toList();
            CollectionChange change = new CollectionChange(site, given, names, labels, seeds, removedSeeds);
            report(crawl.collections().set(name, change, Author.ofProcess(), dryRun), crawl, invocation);
        }
    }

    @Command(name = "collection list", description = "List the collections.")
    private static final class ListAll extends Verb {
        @Option(names = "--json", description = "Print JSON Lines.")
        private boolean json;

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            if (!json) {
                invocation
                        .out()
                        .println(row("COLLECTION", "STATE", "VERSION", "SITES", "PAGES", "EVENTS", "BUDGET", "LABELS"));
            }
            crawl.collections()
                    .list()
                    .forEach(one -> invocation.out().println(json ? JsonOutput.write(one) : rowOf(one)));
        }

        private static String rowOf(CollectionSummary one) {
            return row(
                    one.name(),
                    one.paused() ? "paused" : "active",
                    one.version(),
                    HumanFormat.count(one.sites()),
                    HumanFormat.count(one.pages()),
                    HumanFormat.count(one.events()),
                    one.budgetPerSecond() == null ? "-" : HumanFormat.rate(one.budgetPerSecond()),
                    Joiner.on(' ').withKeyValueSeparator('=').join(one.labels()));
        }

        private static String row(Object... cells) {
            return PrintableText.of(String.format(Locale.ROOT, "%-24s %-7s %7s %7s %10s %10s %9s  %s", cells)
                    .stripTrailing());
        }
    }

    @Command(name = "collection show", description = "Print a collection as YAML that 'collection apply' takes back.")
    private static final class Show extends NamedVerb {
        private static final int MAX_VERSIONS = 100;

        @Option(
                names = "--history",
                description = "Print its latest versions, newest first, each with its time and author.")
        private boolean history;

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            if (!history) {
                invocation.out().print(CollectionYaml.write(crawl.collections().show(name)));
                return;
            }
            for (CollectionAdmin.Version version : crawl.collections().history(name, MAX_VERSIONS)) {
                invocation
                        .out()
                        .println("--- # " + Timestamps.text(version.time()) + " by "
                                + PrintableText.of(version.author()));
                invocation.out().print(CollectionYaml.write(version.collection()));
            }
        }
    }

    @Command(name = "collection apply", description = "Create or replace a collection from YAML.")
    private static final class Apply extends Verb {
        @Parameters(paramLabel = "FILE", description = "As 'collection show' prints it; - reads standard input.")
        private String file = "";

        @Option(names = "--dry-run", description = "Change nothing, and say how many pages the change would touch.")
        private boolean dryRun;

        private @Nullable CollectionSpec spec;

        @Override
        boolean prepare(Settings settings, CommandInvocation invocation) {
            String source = file.equals("-") ? "standard input" : file;
            try (InputStream in = file.equals("-") ? invocation.in() : InputFiles.open(file)) {
                spec = CollectionYaml.read(in.readNBytes(CollectionYaml.MAX_BYTES + 1), source);
            } catch (IOException e) {
                throw InputFiles.unreadable(source, e);
            }
            return !dryRun;
        }

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            report(crawl.collections().apply(requireNonNull(spec), Author.ofProcess(), dryRun), crawl, invocation);
        }
    }

    @Command(name = "collection pause", description = "Fetch nothing for a collection until it is resumed.")
    private static final class Pause extends NamedVerb {
        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            crawl.collections().setPaused(name, true, Author.ofProcess());
            invocation.out().println("The collection " + name + " is paused.");
        }
    }

    @Command(name = "collection resume", description = "Go on with a collection that was paused.")
    private static final class Resume extends NamedVerb {
        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            crawl.collections().setPaused(name, false, Author.ofProcess());
            invocation.out().println("The collection " + name + " is resumed.");
            noteIfStopped(crawl, invocation);
        }
    }

    @Command(name = "collection remove", description = "Remove a collection. The archive of its pages is kept.")
    private static final class Remove extends NamedVerb {
        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            crawl.collections().remove(name, Author.ofProcess());
            invocation.out().println("The collection " + name + " is removed. Its archive is kept.");
        }
    }

    private static void report(CollectionAdmin.Edited edited, CrawlAdmin crawl, CommandInvocation invocation) {
        EditImpact impact = edited.impact();
        if (impact != null) {
            invocation
                    .out()
                    .println("This would touch " + HumanFormat.count(impact.touched()) + " of "
                            + HumanFormat.count(impact.pages(), "page") + ": "
                            + HumanFormat.count(impact.retired()) + " retired, " + HumanFormat.count(impact.reread())
                            + " read again for links, "
                            + HumanFormat.count(impact.resettled()) + " with other settings. Nothing was changed.");
        } else if (edited.changed()) {
            invocation.out().println("The collection " + edited.name() + " is at version " + edited.version() + ".");
            noteIfStopped(crawl, invocation);
        } else {
            invocation
                    .out()
                    .println("The collection " + edited.name() + " is unchanged, at version " + edited.version() + ".");
        }
    }

    private static void noteIfStopped(CrawlAdmin crawl, CommandInvocation invocation) {
        if (!crawl.status().isRunning()) {
            invocation.say("The crawl is not running. 'perennial crawl' runs its collections.");
        }
    }
}
