package dev.perennial.internal.cli;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.perennial.internal.cli.output.CommandInvocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A short run of the offline demo, which the build runs so that the JVM can archive the classes of a crawl (JEP 350). It
 * ignores the environment, which might name a real crawl.
 */
final class ClassArchiveWarmup {
    private ClassArchiveWarmup() {}

    public static void main(String[] args) throws IOException {
        Path data = Files.createTempDirectory("perennial-rehearsal");
        String[] demo = "demo --once --for 20s --max-depth 0 --delay 0 --http 127.0.0.1:0".split(" ", -1);
        int status = Main.run(CommandInvocation.ofProcess(Map.of("PERENNIAL_DATA", data.toString())), demo);
        MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
        System.exit(status);
    }
}
