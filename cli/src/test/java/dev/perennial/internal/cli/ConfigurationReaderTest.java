package dev.perennial.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.cli.command.FlagSets;
import dev.perennial.internal.cli.command.Subcommand;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

class ConfigurationReaderTest {
    @Command(name = "probe")
    private static final class Probe implements Subcommand {
        @Option(names = "--seeds", required = true, defaultValue = "none")
        String seeds;

        @Override
        public Set<Setting<?>> flags() {
            return FlagSets.CRAWL;
        }

        @Override
        public void run(Settings settings, CommandInvocation invocation) {
            throw new UnsupportedOperationException();
        }
    }

    @TempDir
    Path directory;

    private final Probe command = new Probe();

    @ParameterizedTest
    @ValueSource(strings = {"kafka-password: *hunter2", "kafka-password: !hunter2!x y", "kafka: me:hunter2@localhost"})
    void aMisplacedSecretIsNotQuoted(String line, @TempDir Path place) throws IOException {
        Path file = Files.writeString(place.resolve("secret.yaml"), line);

        Perennial.Result result = Perennial.run("status", "--config", file);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("secret.yaml:1").doesNotContain("hunter2");
    }

    @Test
    void aFlagBeatsAVariableWhichBeatsTheFile() throws IOException {
        String file = config("delay: 3s\nmin-interval: 3m\nmax-interval: 3d\nexclude: [a, b]\n");
        Settings settings = read(
                Map.of(
                        "PERENNIAL_DELAY",
                        "2s",
                        "PERENNIAL_MIN_INTERVAL",
                        "2m",
                        "PERENNIAL_CONFIG",
                        file,
                        "PERENNIAL_MAX_INTERVAL",
                        ""),
                "--delay",
                "0",
                "--exclude=c");
        assertThat(settings.get(CrawlSettings.DELAY)).isZero();
        assertThat(settings.get(CrawlSettings.MIN_INTERVAL)).hasMinutes(2);
        assertThat(settings.get(CrawlSettings.MAX_INTERVAL)).hasDays(3);
        assertThat(settings.get(ScopeSettings.EXCLUDE)).map(Object::toString).containsExactly("c");
    }

    @Test
    void aCommandsOwnOptionsComeFromTheSameSources() throws IOException {
        read(Map.of(), "--config=" + config("seeds: list.txt"));
        assertThat(command.seeds).isEqualTo("list.txt");
        read(Map.of("PERENNIAL_SEEDS", "variable.txt"), "--seeds", "flag.txt");
        assertThat(command.seeds).isEqualTo("flag.txt");
    }

    @ParameterizedTest
    @CsvSource({"--requisites, true", "--no-requisites, false", "--requisites=false, false"})
    void aSwitchTurnsBothWays(String flag, boolean value) {
        assertThat(read(Map.of("PERENNIAL_REQUISITES", String.valueOf(!value)), flag)
                        .get(ScopeSettings.REQUISITES))
                .isEqualTo(value);
    }

    @Test
    void aListIsSplitAtLinesAndAtCommasThatCannotBelongToAValue() {
        Settings settings =
                read(Map.of("PERENNIAL_ALLOW_NET", "10.0.0.0/8, fd00::/8", "PERENNIAL_EXCLUDE", "a{1,2}\nb,c"));
        assertThat(settings.get(ScopeSettings.ALLOW_NET)).hasSize(2);
        assertThat(settings.get(ScopeSettings.EXCLUDE)).map(Object::toString).containsExactly("a{1,2}", "b,c");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedOnWindowsReadsLikeAnyOther(String charset) throws IOException {
        Path file = Files.writeString(
                directory.resolve("w.yaml"), "\uFEFF# café\r\ndelay: 0\r\nbudget:\r\n", Charset.forName(charset));
        assertThat(read(Map.of(), "--config", file.toString()).get(CrawlSettings.DELAY))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "scope: any\\ndealy: 1s | c.yaml:2: dealy is not a known key; did you mean delay?",
                "delay: soon | c.yaml:1: delay: 'soon' is not a duration",
                "delay: [1s, 2s] | delay takes one value",
                "delay: 1s\\ndelay: 2s | c.yaml:2: delay is given twice",
                "scope:\\n  mode: any | scope takes a value or a list of values",
                "- delay | expected lines such as",
                "delay: [1s | not valid YAML",
                "max-interval: 10s | --min-interval (1m by default) is longer than --max-interval"
            })
    void aMistakeInTheFileIsNamed(String text, String message) throws IOException {
        String file = config(text.replace("\\n", "\n"));
        assertThatThrownBy(() -> read(Map.of(), "--config", file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aFlagIsCheckedAgainstTheCommandsOwnDefaults() {
        Settings demo = CommandLines.settingsOf(List.of("demo", "--max-interval=30s"), Map.of());
        assertThat(demo.get(CrawlSettings.MIN_INTERVAL)).hasSeconds(2);
    }

    @Test
    void aMistakeInAVariableIsNamed() {
        assertThatThrownBy(() -> read(Map.of("PERENNIAL_DELYA", "1s")))
                .hasMessage("PERENNIAL_DELYA is not a known variable; did you mean PERENNIAL_DELAY?");
        assertThatThrownBy(() -> read(Map.of("PERENNIAL_DELAY", "1")))
                .hasMessageStartingWith("PERENNIAL_DELAY: '1' is not");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PERENNIAL_PORT",
                "PERENNIAL_SERVICE_HOST",
                "PERENNIAL_KAFKA_SERVICE_PORT_CLIENT",
                "PERENNIAL_CONSOLE_PORT_8470_TCP_ADDR"
            })
    void theVariablesThatKubernetesInjectsAreLeftAlone(String variable) {
        assertThat(read(Map.of(variable, "tcp://10.0.0.1:1", "PERENNIAL_DELAY", "0"))
                        .get(CrawlSettings.DELAY))
                .isZero();
    }

    private String config(String text) throws IOException {
        return Files.writeString(directory.resolve("c.yaml"), text).toString();
    }

    private Settings read(Map<String, String> environment, String... args) {
        return ConfigurationReader.read(command, List.of(args), environment).settings();
    }
}
