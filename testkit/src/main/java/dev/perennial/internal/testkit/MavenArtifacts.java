package dev.perennial.internal.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** Has Maven fetch a server's jars when they are first needed, and remembers where they are. */
final class MavenArtifacts {
    private MavenArtifacts() {}

    static Path buildDirectory() {
        return Path.of(System.getProperty("perennial.root", "."), "testkit", "target")
                .toAbsolutePath();
    }

    static String version(String server) throws IOException {
        Properties versions = new Properties();
        versions.load(new StringReader(resource("versions.properties")));
        return versions.getProperty(server);
    }

    /** One at a time, because Maven's local repository is not safe for two writers. */
    static synchronized List<String> classPath(String server) throws IOException, InterruptedException {
        String pom = resource(server + "-pom.xml");
        Path directory = buildDirectory().resolve(server + "-" + Integer.toHexString(pom.hashCode()));
        Path list = directory.resolve("classpath");
        try (ProcessLock unused = new ProcessLock(buildDirectory())) {
            if (!Files.exists(list) || !read(list).stream().map(Path::of).allMatch(Files::exists)) {
                Files.createDirectories(directory);
                Files.writeString(directory.resolve("pom.xml"), pom);
                resolve(server, directory, list);
            }
        }
        return read(list);
    }

    private static void resolve(String server, Path directory, Path list) throws IOException, InterruptedException {
        Path partial = directory.resolve("classpath." + ProcessHandle.current().pid());
        Path log = directory.resolve("maven.log");
        List<String> command = new ArrayList<>(List.of(
                "mvn",
                "-B",
                "-ntp",
                "dependency:build-classpath",
                "-DincludeScope=runtime",
                "-Dmdep.outputFile=" + partial));
        String repository = System.getProperty("maven.repo.local");
        if (repository != null) {
            command.add("-Dmaven.repo.local=" + repository);
        }
        Process maven = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        if (maven.waitFor() != 0) {
            throw new ServerException("Maven could not fetch " + server + "; see " + log);
        }
        Files.move(partial, list, StandardCopyOption.ATOMIC_MOVE);
    }

    private static List<String> read(Path list) throws IOException {
        return List.of(Files.readString(list).strip().split(File.pathSeparator, -1));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(MavenArtifacts.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
