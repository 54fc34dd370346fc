package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.cli.CommandLines;
import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be checked of the Compose file, the Dockerfile and the scripts without running them. */
class ComposeFileTest {
    private static final Map<String, ComposeService> SERVICES = ComposeService.all(Map.of());

    static Collection<ComposeService> services() {
        return SERVICES.values();
    }

    @Test
    @NeedsTools(ExternalTool.DOCKER_COMPOSE)
    void composeAcceptsTheFileAndReadsItAsTheseTestsDo(@TempDir Path directory) throws IOException {
        Path noVariables = Files.createFile(directory.resolve("env"));
        String config = FinishedCommand.of(
                        "docker-compose",
                        "--env-file=" + noVariables,
                        "--file=docker-compose.yml",
                        "--profile=monitoring",
                        "--profile=cli",
                        "config")
                .output();

        JsonNode resolved = RepositoryFiles.document(config).path("services");
        assertThat(resolved.fieldNames()).toIterable().hasSameElementsAs(SERVICES.keySet());
        SERVICES.forEach((name, service) -> {
            assertThat(RepositoryFiles.textsByName(resolved.path(name).path("environment")))
                    .isEqualTo(service.environment());
            assertThat(RepositoryFiles.texts(resolved.path(name).path("command")))
                    .isEqualTo(service.list("command"));
        });
    }

    @Test
    void upStartsTheServersAndTheRoles() {
        assertThat(services())
                .filteredOn(service -> service.list("profiles").isEmpty())
                .allSatisfy(service -> assertThat(service.healthCheck()).isNotEmpty())
                .map(ComposeService::name)
                .containsExactly("kafka", "cassandra", "scheduler", "fetcher", "parser", "estimator", "console");
    }

    @ParameterizedTest
    @MethodSource("services")
    void isPinnedAndPublishesOnLoopbackOnly(ComposeService service) {
        assertThat(service.image()).matches(".+:v?\\d+\\.\\d+\\.\\d+");
        assertThat(service.list("ports")).allMatch(port -> port.matches("127\\.0\\.0\\.1:\\d+:\\d+"));
        assertThat(service.mounts())
                .filteredOn(ComposeService.Mount::isFile)
                .allSatisfy(mount ->
                        assertThat(RepositoryFiles.ROOT.resolve(mount.source())).isRegularFile());
    }

    @Test
    void runsTheVersionsThatAreTested() {
        assertThat(SERVICES.get("kafka").image()).endsWith(":" + RepositoryFiles.pomValue("kafka.version"));
        assertThat(SERVICES.get("cassandra").image()).endsWith(":" + RepositoryFiles.pomValue("cassandra.version"));
        assertThat(Stream.concat(RepositoryFiles.ROLES.stream(), Stream.of("cli")))
                .map(name -> SERVICES.get(name).image())
                .containsOnly("perennial:" + RepositoryFiles.pomValue("version"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"scheduler", "fetcher", "parser", "estimator"})
    void nothingKeepsARoleFromScaling(String role) {
        assertThat(SERVICES.get(role).definition().fieldNames())
                .toIterable()
                .doesNotContain("container_name", "hostname", "ports");
    }

    @ParameterizedTest
    @ValueSource(strings = {"kafka", "cassandra", "scheduler", "fetcher", "parser", "estimator", "console", "cli"})
    void theMemoryLimitLeavesRoomBesideTheHeap(String name) {
        ComposeService service = SERVICES.get(name);

        assertThat(service.limitMiB()).isGreaterThanOrEqualTo(ComposeService.heapMiB(service.environment()) + 384);
    }

    @Test
    void aReadOnlyRoleCanLoadNativeLibrariesAndWriteItsVolumes() {
        String user = Dockerfile.instruction("USER");
        assertThat(user).matches("[1-9]\\d*:[1-9]\\d*");
        String id = user.substring(0, user.indexOf(':'));
        List<String> owned =
                new ArrayList<>(RepositoryFiles.find("install -d -o " + id + " -g " + id + " (\\S+)", Dockerfile.TEXT));
        RepositoryFiles.find("useradd --uid " + id + " .*--create-home .* (\\w+) \\\\", Dockerfile.TEXT)
                .forEach(name -> owned.add("/home/" + name));

        assertThat(RepositoryFiles.ROLES).map(SERVICES::get).allSatisfy(role -> {
            assertThat(role.list("tmpfs")).anyMatch(mount -> mount.startsWith("/tmp:exec"));
            assertThat(role.mounts())
                    .filteredOn(mount -> !mount.readOnly())
                    .map(ComposeService.Mount::target)
                    .isSubsetOf(owned);
        });
    }

    @Test
    void kafkaSendsEachClientWhereItCanConnect() {
        ComposeService kafka = SERVICES.get("kafka");
        String[] published = kafka.list("ports").get(0).split(":", -1);

        assertThat(kafka.environment().get("KAFKA_ADVERTISED_LISTENERS").split(",", -1))
                .containsExactly(
                        "INTERNAL://" + SERVICES.get("fetcher").environment().get("PERENNIAL_KAFKA"),
                        "HOST://" + published[0] + ":" + published[1]);
        assertThat(kafka.environment().get("KAFKA_LISTENERS")).contains("HOST://0.0.0.0:" + published[2]);
    }

    @Test
    void grafanaFindsTheDashboardAndItsSource() {
        ComposeService grafana = SERVICES.get("grafana");
        String home = grafana.environment().get("GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH");
        Function<String, JsonNode> mounted = prefix -> grafana.mounts().stream()
                .filter(mount -> mount.target().startsWith(prefix))
                .map(mount -> RepositoryFiles.document(RepositoryFiles.read(mount.source())))
                .findAny()
                .orElseThrow();
        JsonNode source =
                mounted.apply("/etc/grafana/provisioning/datasources/").at("/datasources/0");
        JsonNode provider =
                mounted.apply("/etc/grafana/provisioning/dashboards/").at("/providers/0");

        assertThat(home).startsWith(provider.at("/options/path").asText() + "/");
        assertThat(mounted.apply(home).path("panels"))
                .map(panel -> panel.at("/datasource/uid"))
                .containsOnly(source.path("uid"));
    }

    /** The product itself passes over a variable that is empty, or that ends like those that Kubernetes makes. */
    @Test
    void everyVariableAndKeyIsASettingEvenInComments() throws IOException {
        List<String> files =
                new ArrayList<>(List.of("Dockerfile", "docker-compose.yml", "docs/operations/deployment.md"));
        try (Stream<Path> tree = Files.walk(RepositoryFiles.ROOT.resolve("deploy"))) {
            tree.filter(Files::isRegularFile).forEach(file -> files.add(file.toString()));
        }
        Set<String> names = new TreeSet<>();
        for (String file : files) {
            String text = RepositoryFiles.read(file);
            RepositoryFiles.find("PERENNIAL_([A-Z_]+)", text)
                    .forEach(name -> names.add(name.toLowerCase(Locale.ROOT).replace('_', '-')));
            if (file.endsWith("crawl.yaml")) {
                names.addAll(RepositoryFiles.find("(?m)^(?:# )?([a-z-]+):", text));
            }
        }

        assertThat(names).contains("kafka", "exclude").isSubsetOf(CommandLines.settingNames());
    }

    @Test
    @NeedsTools(ExternalTool.SHELLCHECK)
    void theScriptsPassShellcheck() {
        FinishedCommand.of(
                        "shellcheck",
                        "--external-sources",
                        "--severity=warning",
                        "perennial",
                        "check",
                        ".ci/run",
                        "plugins/example/build",
                        "cli/src/test/applications/applications",
                        "cli/src/test/resources/format-1/record",
                        "cli/src/main/dist/bin/perennial",
                        "cli/src/main/dist/lib/launch.sh")
                .output();
    }
}
