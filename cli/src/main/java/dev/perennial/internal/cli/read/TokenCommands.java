package dev.perennial.internal.cli.read;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.access.AccessTokens;
import dev.perennial.internal.admin.access.TokenRequest;
import dev.perennial.internal.admin.access.TokenView;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The verbs of {@code perennial token}. */
public final class TokenCommands {
    private TokenCommands() {}

    public static List<Subcommand> all() {
        return List.of(new AddToken(), new ListTokens(), new RevokeToken());
    }

    @Command(name = "token add", description = "Make a named token for the console and the API, and print it once.")
    private static final class AddToken implements Subcommand {
        @Parameters(paramLabel = "NAME", description = "Who or what it is for, as the audit log will show it.")
        private String name;

        @Option(
                names = "--role",
                paramLabel = "ROLE",
                required = true,
                description = "What it may do: reader, editor or admin.")
        private @Nullable AccessRole role;

        @Option(names = "--collection", paramLabel = "NAME", description = "Limit it to this collection.")
        private @Nullable String collection;

        @Override
        public Set<Setting<?>> flags() {
            return FlagSets.CREATING;
        }

        @Override
        public void run(Settings settings, CommandInvocation invocation) {
            TokenRequest request = new TokenRequest(name, Objects.requireNonNull(role), collection);
            ProcessContext context = invocation.processContext(settings);
            try (CrawlBackend backend = CrawlBackend.attachOrCreate(context.backendConfig())) {
                AccessTokens tokens = context.adminOf(backend).tokens();
                boolean first = !tokens.snapshot().everAdded();
                invocation.out().println(tokens.add(Author.ofProcess(), request).secret());
                invocation.out().flush();
                invocation.say("Added the token " + name + ". Copy it now: it cannot be shown again."
                        + (first ? " From now on the console asks everyone for a token." : ""));
            }
        }
    }

    @Command(name = "token list", description = "List the named tokens, without their secrets.")
    private static final class ListTokens extends AdminCommand {
        @Option(names = "--json", description = "Print JSON Lines.")
        private boolean json;

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            List<TokenView> tokens = crawl.tokens().list().tokens();
            if (!json) {
                invocation.out().println(row("NAME", "ROLE", "COLLECTION", "CREATED", "BY"));
            }
            tokens.forEach(token -> invocation.out().println(json ? JsonOutput.write(token) : rowOf(token)));
        }

        private static String rowOf(TokenView token) {
            return row(
                    token.name(),
                    token.role() == null ? "unknown" : JsonOutput.nameOf(token.role()),
                    Objects.toString(token.collection(), "-"),
                    token.created().truncatedTo(ChronoUnit.SECONDS),
                    token.createdBy());
        }

        private static String row(Object... cells) {
            return PrintableText.of(String.format(Locale.ROOT, "%-24s %-7s %-20s %-21s %s", cells));
        }
    }

    @Command(name = "token revoke", description = "End a named token, also for the streams that it has open.")
    private static final class RevokeToken extends AdminCommand {
        @Parameters(paramLabel = "NAME", description = "As 'perennial token list' shows it.")
        private String name;

        @Override
        void run(CrawlAdmin crawl, CommandInvocation invocation) {
            crawl.tokens().revoke(Author.ofProcess(), name);
            invocation.out().println("Revoked the token " + name + ".");
            if (crawl.tokens().list().tokens().isEmpty()) {
                invocation.say("That was the last named token. The console still asks for one.");
            }
        }
    }
}
