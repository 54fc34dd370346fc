package dev.perennial.internal.cli;

import dev.perennial.internal.cli.capture.CaptureCommand;
import dev.perennial.internal.cli.collection.CollectionCommands;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.crawl.ConsoleCommand;
import dev.perennial.internal.cli.crawl.CrawlCommand;
import dev.perennial.internal.cli.crawl.RoleCommand;
import dev.perennial.internal.cli.crawl.SeedCommand;
import dev.perennial.internal.cli.demo.DemoCommand;
import dev.perennial.internal.cli.read.AuditCommand;
import dev.perennial.internal.cli.read.CatCommand;
import dev.perennial.internal.cli.read.ChangesCommand;
import dev.perennial.internal.cli.read.DeadLettersCommand;
import dev.perennial.internal.cli.read.DiffCommand;
import dev.perennial.internal.cli.read.ExportCommand;
import dev.perennial.internal.cli.read.HistoryCommand;
import dev.perennial.internal.cli.read.LearnedCommand;
import dev.perennial.internal.cli.read.OperatorCommands;
import dev.perennial.internal.cli.read.PurgeCommand;
import dev.perennial.internal.cli.read.SitesCommand;
import dev.perennial.internal.cli.read.StatusCommand;
import dev.perennial.internal.cli.read.TokenCommands;
import dev.perennial.internal.cli.read.WhyCommand;
import dev.perennial.internal.cli.simulate.SimulateCommand;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

/** Every subcommand, in the order of the help. */
final class SubcommandRegistry {
    private SubcommandRegistry() {}

    static List<Subcommand> all() {
        List<Subcommand> all = new ArrayList<>();
        all.add(new CrawlCommand());
        all.add(new CaptureCommand());
        all.add(new DemoCommand());
        all.add(new SeedCommand());
        all.addAll(CollectionCommands.all());
        all.add(new StatusCommand());
        all.add(new ChangesCommand());
        all.add(new SitesCommand());
        all.add(new WhyCommand());
        all.add(new LearnedCommand());
        all.add(new HistoryCommand());
        all.add(new CatCommand());
        all.add(new DiffCommand());
        all.add(new ExportCommand());
        all.add(new DeadLettersCommand());
        all.addAll(OperatorCommands.all());
        all.add(new PurgeCommand());
        all.addAll(TokenCommands.all());
        all.add(new AuditCommand());
        all.add(new SimulateCommand());
        all.addAll(RoleCommand.all());
        all.add(new ConsoleCommand());
        return all;
    }

    static CommandLookup lookup() {
        return new CommandLookup(all());
    }

    /** Takes a whole name, such as "crawl" or "token add". */
    static Subcommand named(String name) {
        return lookup().find(List.of(name.split(" ", 2))).orElseThrow().command();
    }

    static String nameOf(Subcommand command) {
        return command.getClass().getAnnotation(Command.class).name();
    }
}
