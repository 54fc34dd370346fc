package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Finds the JDK to run a server on. */
final class JdkLocator {
    private JdkLocator() {}

    static Path current() {
        return Path.of(System.getProperty("java.home"), "bin", "java");
    }

    /** Cassandra 5.0 runs on nothing newer. */
    static Path version17() {
        if (Runtime.version().feature() == 17) {
            return current();
        }
        Stream<Path> named = Stream.ofNullable(System.getenv("JAVA17_HOME")).map(Path::of);
        String home = System.getProperty("user.home");
        Stream<Path> installed = Stream.of(
                        "/usr/lib/jvm",
                        "/Library/Java/JavaVirtualMachines",
                        home + "/Library/Java/JavaVirtualMachines",
                        home + "/.sdkman/candidates/java",
                        home + "/.jdks")
                .flatMap(parent -> Stream.ofNullable(Path.of(parent).toFile().listFiles()))
                .flatMap(Arrays::stream)
                .flatMap(jdk -> Stream.of(jdk.toPath(), jdk.toPath().resolve("Contents/Home")));
        return Stream.concat(named, installed)
                .filter(JdkLocator::is17)
                .findFirst()
                .map(jdk -> jdk.resolve("bin/java"))
                .orElseThrow(() -> new ServerException("Cassandra needs JDK 17, and this is JDK "
                        + Runtime.version().feature() + "; install 17 as well, and set JAVA17_HOME to its directory"));
    }

    private static boolean is17(Path jdk) {
        try {
            return Files.readString(jdk.resolve("release")).contains("JAVA_VERSION=\"17");
        } catch (IOException e) {
            return false;
        }
    }
}
