package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.control.CrawlControl;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.text.PrintableText;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that steer a crawl. One that is stopped carries them out when it resumes. */
public final class OperatorCommands {
    private OperatorCommands() {}

    public static List<Subcommand> all() {
        return List.of(
                new Refetch(),
                new Reweigh(),
                new Noise(),
                new Remove(),
                new Pause(),
                new Resume(),
                new RemoveSite(),
                new Overrule(),
                new Budget());
    }

    private abstract static class Action extends AdminCommand {
        abstract CrawlControl.Receipt ask(CrawlAdmin crawl);

        @Override
        final void run(CrawlAdmin crawl, CommandInvocation invocation) {
            invocation.out().println(PrintableText.of(ask(crawl).message()));
            if (!crawl.status().isRunning()) {
                invocation.say("The crawl is not running. This takes effect when it is.");
            }
        }
    }

    private abstract static class PageAction extends Action {
        @Parameters(index = "0", paramLabel = "URL", description = "The page.")
        String url;

        @Override
        public Set<Setting<?>> flags() {
            return FlagSets.READING_A_PAGE;
        }
    }

    private abstract static class SiteAction extends Action {
        @Parameters(paramLabel = "HOST", description = "The site, as 'perennial sites' lists it.")
        String host;
    }

    @Command(name = "refetch", description = "Visit a page as soon as its site allows.")
    private static final class Refetch extends PageAction {

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().refetch(Author.ofProcess(), url);
        }
    }

    @Command(name = "reweigh", description = "Set how much a page's freshness counts, against 1 for others.")
    private static final class Reweigh extends PageAction {

        @Parameters(index = "1", paramLabel = "WEIGHT", description = "From 0.000001 to 1000000.")
        private String weight;

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().reweigh(Author.ofProcess(), url, weight);
        }
    }

    @Command(
            name = "noise",
            description = "Call a page's last change noise, so that changes in the same places give no event.")
    private static final class Noise extends PageAction {
        @Option(
                names = "--at",
                paramLabel = "TIME",
                description = "The last change up to this time, as an event gives it.")
        private Optional<String> at = Optional.empty();

        @Option(names = "--forget", description = "Take back all that was called noise on the page.")
        private boolean forget;

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            if (forget && at.isPresent()) {
                throw new InputException("--forget takes back every mark of the page, so it takes no --at");
            }
            return forget
                    ? crawl.control().forgetNoise(Author.ofProcess(), url)
                    : crawl.control().markNoise(Author.ofProcess(), url, at.map(crawl::parseTime));
        }
    }

    @Command(name = "pause", description = "Make no requests to a site until it is resumed.")
    private static final class Pause extends SiteAction {

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().pause(Author.ofProcess(), host);
        }
    }

    @Command(name = "resume", description = "Go on with a site that was paused.")
    private static final class Resume extends SiteAction {

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().resume(Author.ofProcess(), host);
        }
    }

    @Command(name = "remove", description = "Stop visiting a page. Its archive is kept.")
    private static final class Remove extends PageAction {

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().removePage(Author.ofProcess(), url);
        }
    }

    @Command(name = "remove-site", description = "Stop crawling a site. Its archive is kept.")
    private static final class RemoveSite extends SiteAction {

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().removeSite(Author.ofProcess(), host);
        }
    }

    @Command(name = "overrule", description = "Fetch what a site's learned rules hold back.")
    private static final class Overrule extends Action {
        @Parameters(
                paramLabel = "URL|HOST",
                description =
                        "A URL, to lift the rule that holds it or to make an alias a page; or a host, to lift all.")
        private String target;

        @Option(
                names = "--rule",
                paramLabel = "ID",
                description = "Only this rule of the host, as 'perennial learned' lists it.")
        private Optional<String> rule = Optional.empty();

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            CrawlControl control = crawl.control();
            return target.contains("/") && rule.isEmpty()
                    ? control.overrulePage(Author.ofProcess(), target)
                    : control.overruleSite(Author.ofProcess(), target, rule);
        }
    }

    @Command(name = "budget", description = "Change the budget of a crawl or of one of its collections.")
    private static final class Budget extends Action {
        @Parameters(paramLabel = "RATE", description = "Such as 50/s or 2000/d, or none.")
        private String rate;

        @Option(
                names = "--collection",
                paramLabel = "NAME",
                description = "The collection whose budget it is. Without it, default.")
        private Optional<String> collection = Optional.empty();

        @Override
        Optional<String> collection() {
            return collection;
        }

        @Override
        CrawlControl.Receipt ask(CrawlAdmin crawl) {
            return crawl.control().setBudget(Author.ofProcess(), rate);
        }
    }
}
