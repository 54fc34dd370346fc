package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A tool that has run to its end. */
record FinishedCommand(int status, String out, String err) {
    /** Runs it in the repository's root. */
    static FinishedCommand of(String... command) {
        return of(tool(command).directory(RepositoryFiles.ROOT.toFile()));
    }

    /** A command that sees none of the developer's own settings. */
    static ProcessBuilder tool(String... command) {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().keySet().removeIf(name -> name.startsWith("PERENNIAL_") || name.startsWith("COMPOSE_"));
        return builder;
    }

    static FinishedCommand of(ProcessBuilder builder) {
        try {
            Path out = Files.createTempFile("perennial-test", ".out");
            Path err = Files.createTempFile("perennial-test", ".err");
            Process process = builder.redirectOutput(out.toFile())
                    .redirectError(err.toFile())
                    .start();
            try {
                assertThat(process.waitFor(5, TimeUnit.MINUTES))
                        .as("%s ended; it wrote: %s", builder.command(), Files.readString(err))
                        .isTrue();
                return new FinishedCommand(process.exitValue(), Files.readString(out), Files.readString(err));
            } finally {
                process.destroyForcibly();
                Files.delete(out);
                Files.delete(err);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(builder.command() + " could not be run", e);
        }
    }

    /** Requires success. */
    String output() {
        assertThat(status)
                .as("the status of a tool that wrote:%n%s%s", out, err)
                .isZero();
        return out;
    }
}
