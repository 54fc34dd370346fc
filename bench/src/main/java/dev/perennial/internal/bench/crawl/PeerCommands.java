package dev.perennial.internal.bench.crawl;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.testkit.LauncherFlags;
import dev.perennial.internal.testkit.PeerCrawler;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The commands that start BUbiNG and Heritrix, with their settings, which are resources beside this class. */
final class PeerCommands {
    private PeerCommands() {}

    static ProcessBuilder command(MeasuredCrawler peer, Path directory) throws IOException, InterruptedException {
        // With a hosts file of its own the JVM asks no name server, not even for the machine's name. Nor does dnsjava.
        Files.writeString(
                directory.resolve("hosts"),
                "127.0.0.1 localhost " + Files.readString(Path.of("/proc/sys/kernel/hostname")));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:+UseParallelGC",
                "-Djdk.net.hosts.file=hosts",
                "-Ddns.server=127.0.0.1",
                "-Djava.net.preferIPv4Stack=true"));
        command.addAll(LauncherFlags.TUNING);
        List<String> classPath = new ArrayList<>(List.of(ownLocation()));
        if (peer == MeasuredCrawler.BUBING) {
            copy(directory, "bubing.properties", "bubing-jgroups.xml", "bubing-logback.xml");
            command.add("-Dit.unimi.di.law.bubing.jgroups.configurationFile=bubing-jgroups.xml");
            command.add("-Dlogback.configurationFile=bubing-logback.xml");
            classPath.addAll(PeerCrawler.BUBING.classPath());
        } else {
            copy(directory, "heritrix-beans.cxml");
            classPath.addAll(PeerCrawler.HERITRIX.classPath());
        }
        command.addAll(
                List.of("-cp", String.join(File.pathSeparator, classPath), PeerMain.class.getName(), peer.toString()));
        return new ProcessBuilder(command);
    }

    private static void copy(Path directory, String... resources) throws IOException {
        for (String name : resources) {
            try (InputStream in = requireNonNull(PeerCommands.class.getResourceAsStream(name), name)) {
                Files.copy(in, directory.resolve(name));
            }
        }
    }

    private static String ownLocation() {
        return Path.of(URI.create(PeerCommands.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toString()))
                .toString();
    }
}
