package dev.perennial.internal.testkit;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Where and how one server runs as a JVM of its own.
 *
 * @param peerPort where Kafka's controller or Cassandra's gossip listens
 * @param throwaway for tests: it trades durability and peak speed for a quick start, and dies with this process
 */
record JvmLaunch(Path directory, int port, int peerPort, boolean throwaway) {
    private static final Duration START_TIMEOUT = Duration.ofMinutes(5);

    /** An option that tells a server that outlives this process from any other with the same process id. */
    static String markerOption(int port) {
        return "-Dperennial.local-cluster=" + port;
    }

    String address() {
        return LoopbackPorts.HOST + ":" + port;
    }

    Path log() {
        return directory.resolve("server.log");
    }

    Process start(Path java, List<String> options, List<String> classPath, String mainClass, String... arguments)
            throws IOException {
        List<String> jvm = new ArrayList<>(options);
        String jars = String.join(File.pathSeparator, classPath);
        List<String> command = new ArrayList<>();
        if (throwaway) {
            jvm.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
            command.addAll(ExitWithParent.command(java, jvm, jars, mainClass));
        } else {
            command.addAll(List.of("nohup", java.toString(), markerOption(port)));
            command.addAll(LauncherFlags.TUNING);
            command.addAll(jvm);
            command.addAll(List.of("-cp", jars, mainClass));
        }
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile())
                .start();
    }

    /** Waits for a line in the server's log, and kills the server if it does not come. */
    Process awaitReady(String name, Process server, String line) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + START_TIMEOUT.toNanos();
        while (!Files.readString(log(), StandardCharsets.ISO_8859_1).contains(line)) {
            if (server.waitFor(200, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
                server.destroyForcibly();
                throw new ServerException(name + " did not start; see " + log());
            }
        }
        return server;
    }
}
