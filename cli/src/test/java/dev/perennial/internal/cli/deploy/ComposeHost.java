package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Main;
import dev.perennial.internal.testkit.ExitWithParent;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Does with processes what Compose does with containers. Each has a loopback address and a root directory of its own,
 * and runs the image's entry point with its service's command and environment. Only addresses and paths are replaced.
 */
final class ComposeHost implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(8);

    private final Path directory;
    private final Map<String, String> servers;
    private final List<Container> containers = new ArrayList<>();
    // Random, so that two builds on one machine can both use the file's ports.
    private final String network = "127." + ThreadLocalRandom.current().nextInt(100, 250) + "."
            + ThreadLocalRandom.current().nextInt(256) + ".";

    /** @param servers the real address for each one in the file */
    ComposeHost(Path directory, Map<String, String> servers) throws IOException {
        this.directory = directory;
        this.servers = servers;
        install(Files.createDirectories(directory.resolve("image/opt/perennial")));
        installJava(Files.createDirectories(directory.resolve("image/opt/java/bin")));
    }

    /** This machine's JDK stands in for the image's, without the optimizing compiler, which a short run does not repay. */
    private static void installJava(Path bin) throws IOException {
        String script =
                "#!/bin/sh\nexec '" + System.getProperty("java.home") + "/bin/java' -XX:TieredStopAtLevel=1 \"$@\"\n";
        Path java = Files.writeString(bin.resolve("java"), script);
        Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    /** The tarball is made after the tests, so this jar stands in for its own, and names the classes under test. */
    private static void install(Path home) throws IOException {
        for (String script : List.of("bin/perennial", "lib/launch.sh")) {
            Files.createDirectories(home.resolve(script).getParent());
            Files.copy(RepositoryFiles.ROOT.resolve("cli/src/main/dist").resolve(script), home.resolve(script));
        }
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.put(Attributes.Name.MAIN_CLASS, Tethered.class.getName());
        attributes.put(
                Attributes.Name.CLASS_PATH,
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                        .map(entry -> Path.of(entry).toUri().toString())
                        .collect(Collectors.joining(" ")));
        new JarOutputStream(Files.newOutputStream(home.resolve("perennial.jar")), manifest).close();
    }

    /** The command, made to die with the test. */
    static final class Tethered {
        private Tethered() {}

        public static void main(String[] args) throws ReflectiveOperationException {
            ExitWithParent.main(Stream.concat(Stream.of(Main.class.getName()), Stream.of(args))
                    .toArray(String[]::new));
        }
    }

    Container create(ComposeService service) {
        Container container = new Container(service, network + (containers.size() + 1));
        containers.add(container);
        return container;
    }

    @Override
    public void close() {
        containers.forEach(Container::kill);
    }

    final class Container {
        private final ComposeService service;
        private final String address;
        private final Path root;
        private Process process;

        private Container(ComposeService service, String address) {
            this.service = service;
            this.address = address;
            this.root = directory.resolve(service.name() + "-" + address);
        }

        void start() throws IOException {
            process = command(service.list("command"))
                    .redirectErrorStream(true)
                    .redirectOutput(logFile().toFile())
                    .start();
        }

        /** Like {@code docker compose run}. */
        FinishedCommand run(String... words) throws IOException {
            return FinishedCommand.of(command(List.of(words)));
        }

        private ProcessBuilder command(List<String> words) throws IOException {
            for (ComposeService.Mount mount : service.mounts()) {
                if (!mount.isFile()) {
                    Files.createDirectories(path(mount.target()));
                }
            }
            Path workDirectory = Files.createDirectories(path(Dockerfile.instruction("WORKDIR")));
            Files.createDirectories(path(Dockerfile.environment().get("PERENNIAL_DATA")));
            ProcessBuilder builder = new ProcessBuilder(Stream.concat(Dockerfile.entrypoint().stream(), words.stream())
                            .map(this::replaced)
                            .toList())
                    .directory(workDirectory.toFile());
            Map<String, String> environment = builder.environment();
            environment.keySet().retainAll(Set.of("PATH"));
            environment.put("JAVA_HOME", path("/opt/java").toString());
            Dockerfile.environment().forEach((name, value) -> environment.put(name, replaced(value)));
            service.environment().forEach((name, value) -> environment.put(name, replaced(value)));
            return builder;
        }

        private String replaced(String value) {
            if (value.startsWith("/")) {
                return path(value).toString();
            }
            return servers.getOrDefault(value, value.replaceFirst("^0\\.0\\.0\\.0:", address + ":"));
        }

        /** Where a path of the container is on this machine. */
        Path path(String inside) {
            for (ComposeService.Mount mount : service.mounts()) {
                if (Path.of(inside).startsWith(mount.target())) {
                    Path source = mount.isFile() ? RepositoryFiles.ROOT : directory.resolve("volumes");
                    return source.resolve(mount.source())
                            .resolve(Path.of(mount.target()).relativize(Path.of(inside)));
                }
            }
            return (inside.startsWith("/opt/") ? directory.resolve("image") : root).resolve(inside.substring(1));
        }

        String url(Object port, String path) {
            return "http://" + address + ":" + port + path;
        }

        FinishedCommand checkHealth() {
            return FinishedCommand.of(service.healthCheck().stream()
                    .map(word -> word.replace("//127.0.0.1:", "//" + address + ":"))
                    .toArray(String[]::new));
        }

        void awaitHealthy() throws IOException {
            await().atMost(PATIENCE)
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(500))
                    .until(() -> !process.isAlive() || checkHealth().status() == 0);
            assertThat(process.isAlive())
                    .as("%s runs; it wrote:%n%s", service, log())
                    .isTrue();
        }

        /** The files that a read-only root would have refused. */
        List<Path> filesOutsideVolumes() throws IOException {
            if (!Files.exists(root)) {
                return List.of();
            }
            try (Stream<Path> files = Files.walk(root)) {
                return files.filter(Files::isRegularFile).toList();
            }
        }

        /** Sends SIGTERM. Unlike the process, its handle leaves open the pipe whose end would stop it. */
        void beginStop() {
            process.toHandle().destroy();
        }

        int awaitExit() throws InterruptedException {
            long grace = Long.parseLong(
                    service.definition().path("stop_grace_period").asText().replace("s", ""));
            assertThat(process.waitFor(grace, TimeUnit.SECONDS))
                    .as("%s stops within its grace period", service)
                    .isTrue();
            return process.exitValue();
        }

        String log() throws IOException {
            return Files.readString(logFile());
        }

        private Path logFile() {
            return Path.of(root + ".log");
        }

        private void kill() {
            if (process != null) {
                process.destroyForcibly().onExit().join();
            }
        }
    }
}
