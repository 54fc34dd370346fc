package dev.perennial.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial.Result;
import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "crwal | unknown command 'crwal'; did you mean crawl?",
                "crawl --dealy 1s | unknown flag --dealy; did you mean --delay?",
                "crawl --delay 5 | --delay: '5' is not a duration",
                "crawl --scope | --scope",
                "crawl --exclude (?<=a) | --exclude: '(?<=a)' is not a regular expression",
                "crawl --min-interval 2d --max-interval 1d | --min-interval is longer than --max-interval",
                "crawl ftp://127.0.0.1/ | 'ftp://127.0.0.1/' is not an http or https URL",
                "crawl http://[::1 | 'http://[::1' is not a valid URL",
                "crawl --seeds absent.txt | cannot read absent.txt: there is no such file",
                "crawl --config absent.yaml | cannot read absent.yaml: there is no such file",
                "crawl | there is no crawl to resume",
                "fetcher | needs --kafka and --cassandra",
                "status --delay 1s | this command does not take --delay",
                "changes --replication 3 | this command does not take --replication",
                "export --format zip | --format: 'zip' is not one of wacz, cdxj, jsonl",
                "sites --state busy | --state: 'busy' is not one of active,",
                "token ad | unknown command 'token ad'; did you mean add?",
                "token add ann | --role",
                "token add ann --role root | --role: 'root' is not one of reader, editor, admin",
                "token add Ann --role admin | a token's name is 1 to 63",
                "token add ann --role admin --collection a.b | a collection's name is 1 to 63",
                "console --http 127.0.0.1:0 --http-cert a.pem | --http-cert needs --http-key",
                "parser extra | unexpected argument 'extra'",
                "seed | give one or more URLs"
            })
    void wrongUsageIsOneLineAndChangesNothing(String line, String message) {
        Path data = directory.resolve("data");
        Result result = new Perennial().withVariable("PERENNIAL_DATA", data).execute((Object[]) line.split(" "));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).startsWith("perennial: ").contains(message);
        assertThat(result.out()).isEmpty();
        assertThat(data).doesNotExist();
    }

    @Test
    void anUnwritableDataDirectoryIsOneLine() throws IOException {
        Path data = Files.createFile(directory.resolve("file")).resolve("data");
        Result result = Perennial.run("seed", "http://127.0.0.1/", "--data", data);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("cannot write to the data directory " + data);
    }

    @Test
    void whatTheUserTypedCannotDriveTheTerminal() {
        assertThat(Perennial.run("\u001b[2J\nx").err()).hasLineCount(1).doesNotContain("\u001b");
    }

    @Test
    void everyCommandIsInTheHelpAndHasItsOwn() {
        String overview = Perennial.run("--help").out();
        for (Subcommand command : SubcommandRegistry.all()) {
            String name = SubcommandRegistry.nameOf(command);
            assertThat(overview).contains("\n  " + name + " ");
            assertThat(Perennial.run((Object[]) (name + " --help").split(" ")).out())
                    .startsWith("Usage: perennial " + name);
        }
        assertThat(Perennial.run("crawl", "-h").out()).contains("Scope:", "--delay DURATION");
    }

    @Test
    void aGroupListsItsVerbs() {
        assertThat(Perennial.run("token").err())
                .contains("token add ", "token list ", "token revoke ")
                .isEqualTo(Perennial.run("token", "--help").out())
                .isEqualTo(Perennial.run("help", "token").out());
        assertThat(Perennial.run("help", "token", "add").out()).contains("--role ROLE");
    }

    @Test
    void aCommandListsOnlyTheFlagsThatHaveAnEffectOnIt() {
        assertThat(Perennial.run("capture", "-h").out()).contains("--delay").doesNotContain("--once", "--queries");
        assertThat(Perennial.run("fetcher", "-h").out()).contains("--contact").doesNotContain("--delay", "Console:");
        assertThat(Perennial.run("status", "-h").out()).contains("--kafka").doesNotContain("--strip-param");
    }

    @Test
    void everyFlagOfACrawlBelongsToSomeRole() {
        assertThat(Stream.of("scheduler", "fetcher", "parser", "estimator", "console")
                        .flatMap(role -> SubcommandRegistry.named(role).flags().stream()))
                .containsAll(FlagSets.CRAWL);
    }

    @Test
    void aTypedFlagWithoutEffectIsNamedButAVariableIsNot() {
        Result result = new Perennial()
                .withVariable("PERENNIAL_AIM", "age")
                .execute("capture", "ftp://127.0.0.1/", "--queries=q.csv", "--once", "--delay=0");
        assertThat(result.err().lines()).first().isEqualTo("'perennial capture' has no use for --once, --queries.");
    }

    @Test
    void theVersionIsThatOfTheBuild() {
        assertThat(Perennial.run("--version").out()).matches("perennial \\d+\\.\\d+\\.\\d+.*\\R");
    }
}
