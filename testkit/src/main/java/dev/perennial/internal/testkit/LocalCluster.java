package dev.perennial.internal.testkit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;

/** The commands of {@code deploy/local-cluster}. */
public final class LocalCluster {
    private static final String USAGE = "usage: deploy/local-cluster start|stop|status [--data DIR]";

    private enum Server {
        KAFKA("Kafka", 9092),
        CASSANDRA("Cassandra", 9042);

        final String title;
        final int port;

        Server(String title, int port) {
            this.title = title;
            this.port = port;
        }

        Path directory(Path data) {
            return data.resolve(name().toLowerCase(Locale.ROOT));
        }

        /** Both servers store this port with their data, so it cannot be picked anew at each start. */
        int peerPort() {
            return port + 10_000;
        }

        Process start(Path data) throws IOException, InterruptedException {
            JvmLaunch launch = new JvmLaunch(directory(data), port, peerPort(), false);
            return this == KAFKA ? KafkaServer.start(launch) : CassandraServer.start(launch);
        }

        @Override
        public String toString() {
            return title + " on " + LoopbackPorts.HOST + ":" + port;
        }
    }

    private final Path data;

    private LocalCluster(Path data) {
        this.data = data;
    }

    public static void main(String[] args) {
        List<String> words = Arrays.stream(args)
                .flatMap(arg -> arg.startsWith("--data=") ? Arrays.stream(arg.split("=", 2)) : Stream.of(arg))
                .toList();
        if (words.contains("--help") || words.contains("-h")) {
            System.out.println(USAGE);
            return;
        }
        boolean dataGiven = words.size() == 3
                && words.get(1).equals("--data")
                && !words.get(2).isBlank();
        if (!(words.size() == 1 || dataGiven)
                || !Set.of("start", "stop", "status").contains(words.get(0))) {
            System.err.println(USAGE);
            System.exit(2);
        }
        try {
            System.exit(run(words.get(0), dataGiven ? Optional.of(Path.of(words.get(2))) : Optional.empty()) ? 0 : 1);
        } catch (IOException | InterruptedException | ServerException | CompletionException e) {
            Throwable cause = e instanceof CompletionException ? requireNonNull(e.getCause()) : e;
            System.err.println("local-cluster: " + (cause instanceof ServerException ? cause.getMessage() : cause));
            System.exit(1);
        }
    }

    /** Without {@code --data}, stop and status mean the directory that was last started. */
    private static boolean run(String command, Optional<Path> given) throws IOException, InterruptedException {
        Path standard = Path.of(System.getProperty("perennial.root", "."), "local-cluster-data");
        Path lastStarted = standard.resolve("last-started");
        Path last = Files.exists(lastStarted) ? Path.of(Files.readString(lastStarted)) : standard;
        if (!command.equals("start")) {
            LocalCluster cluster = new LocalCluster(given.orElse(last));
            return command.equals("stop") ? cluster.stop() : cluster.status();
        }
        LocalCluster cluster =
                new LocalCluster(given.orElse(standard).toAbsolutePath().normalize());
        List<Server> missing = cluster.startable();
        Files.createDirectories(standard);
        Files.writeString(lastStarted, cluster.data.toString());
        cluster.start(missing);
        return cluster.status();
    }

    private List<Server> startable() throws IOException {
        JdkLocator.version17();
        List<Server> missing = new ArrayList<>();
        for (Server server : Server.values()) {
            if (process(server).isPresent()) {
                continue;
            }
            for (int port : List.of(server.port, server.peerPort())) {
                if (!LoopbackPorts.isFree(port)) {
                    throw new ServerException("port " + port + " on " + LoopbackPorts.HOST + " is taken, and "
                            + server.title + " needs it");
                }
            }
            missing.add(server);
        }
        return missing;
    }

    private void start(List<Server> servers) throws IOException {
        if (servers.isEmpty()) {
            return;
        }
        System.err.println("Starting in " + data + " (the first time, Maven downloads the servers)");
        // A start that fails or is interrupted must not leave half a cluster behind.
        Thread undo = new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly));
        Runtime.getRuntime().addShutdownHook(undo);
        List<CompletableFuture<Process>> starts = servers.stream()
                .map(server -> ParallelStarts.call(() -> server.start(data)))
                .toList();
        for (int i = 0; i < servers.size(); i++) {
            Files.writeString(
                    pidFile(servers.get(i)), String.valueOf(starts.get(i).join().pid()));
        }
        Runtime.getRuntime().removeShutdownHook(undo);
    }

    private boolean stop() throws IOException, InterruptedException {
        for (Server server : Server.values()) {
            process(server).ifPresent(ProcessHandle::destroy);
        }
        for (Server server : Server.values()) {
            for (int tenths = 0; tenths < 600 && process(server).isPresent(); tenths++) {
                Thread.sleep(100);
            }
            process(server).ifPresent(ProcessHandle::destroyForcibly);
            Files.deleteIfExists(pidFile(server));
            System.out.println(server + " is stopped");
        }
        return true;
    }

    private boolean status() throws IOException {
        boolean all = true;
        for (Server server : Server.values()) {
            Optional<ProcessHandle> process = process(server);
            System.out.println(server
                    + process.map(up -> " is running (pid " + up.pid() + ")").orElse(" is not running"));
            all &= process.isPresent();
        }
        return all;
    }

    /**
     * A process id may have been reused since the file was written, so the process must also have our marker option.
     */
    private Optional<ProcessHandle> process(Server server) throws IOException {
        Path file = pidFile(server);
        String pid = Files.exists(file) ? Files.readString(file).strip() : "";
        if (!pid.matches("\\d{1,18}")) {
            return Optional.empty();
        }
        String markerOption = JvmLaunch.markerOption(server.port);
        return ProcessHandle.of(Long.parseLong(pid))
                .filter(process -> process.info().commandLine().orElse("").contains(markerOption));
    }

    private Path pidFile(Server server) {
        return server.directory(data).resolve("pid");
    }
}
