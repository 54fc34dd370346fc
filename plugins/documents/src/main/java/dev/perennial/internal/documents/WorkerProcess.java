package dev.perennial.internal.documents;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UnreadableException;
import dev.perennial.internal.documents.protocol.Frames;
import dev.perennial.internal.documents.protocol.Request;
import dev.perennial.internal.documents.protocol.ScratchFolder;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A JVM of its own, since no thread can be stopped or held to a share of the heap. After any exception it has ended. */
final class WorkerProcess {
    /** Named and not linked: its libraries are on the worker's class path only. */
    private static final String MAIN = "dev.perennial.internal.documents.worker.WorkerMain";
    /** The exit status of -XX:+ExitOnOutOfMemoryError. */
    private static final int OUT_OF_MEMORY = 3;

    private static final int SECONDS_TO_EXIT = 2;

    private final Process process;
    private final Path scratch;
    private final WorkerLimits limits;

    private WorkerProcess(Process process, Path scratch, WorkerLimits limits) {
        this.process = process;
        this.scratch = scratch;
        this.limits = limits;
    }

    static WorkerProcess start(WorkerLimits limits) throws IOException {
        Path scratch = Files.createTempDirectory("perennial-documents").toAbsolutePath();
        Path jar = locationOf(WorkerProcess.class);
        ProcessBuilder command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx" + limits.heapMiB() + "m",
                        "-Xms16m",
                        "-XX:MaxMetaspaceSize=128m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-XX:-UsePerfData",
                        "-XX:+DisplayVMOutputToStderr",
                        "-Xlog:disable",
                        // Dates and numbers in a sheet must read the same on every machine.
                        "-Duser.timezone=UTC",
                        "-Duser.language=en",
                        "-Duser.country=US",
                        "-Dfile.encoding=UTF-8",
                        "-Djava.awt.headless=true",
                        "-Djava.io.tmpdir=" + scratch,
                        "-cp",
                        String.join(
                                File.pathSeparator,
                                jar.toString(),
                                locationOf(ContentExtractor.class).toString(),
                                jar.resolveSibling("lib") + File.separator + "*"),
                        MAIN)
                .directory(scratch.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        // The other variables may hold secrets, or options that would lift the limits. The locale decides how paths are
        // read.
        command.environment().keySet().removeIf(name -> !name.matches("LANG|LC_.*|LD_LIBRARY_PATH"));
        try {
            return new WorkerProcess(command.start(), scratch, limits);
        } catch (IOException e) {
            ScratchFolder.delete(scratch);
            throw e;
        }
    }

    /** @throws UnreadableException if the document passed a limit */
    byte[] read(Request request) throws IOException, UnreadableException {
        CompletableFuture<Boolean> late = new CompletableFuture<Boolean>()
                .completeOnTimeout(true, limits.time().toMillis(), TimeUnit.MILLISECONDS);
        CompletableFuture<Void> unused = late.thenAccept(isLate -> {
            if (isLate) {
                process.destroyForcibly();
            }
        });
        try {
            request.write(new DataOutputStream(process.getOutputStream()));
            return Frames.read(new DataInputStream(process.getInputStream()));
        } catch (IOException e) {
            boolean killed = late.getNow(false);
            int status = end();
            if (killed) {
                throw new UnreadableException(
                        "the document takes more than " + limits.time().toSeconds() + " s to read");
            }
            if (status == OUT_OF_MEMORY) {
                throw new UnreadableException("the document needs more than " + limits.heapMiB() + " MiB to read");
            }
            throw new IOException("the worker process ended with status " + status, e);
        } finally {
            late.complete(false);
        }
    }

    private int end() {
        process.onExit()
                .completeOnTimeout(process, SECONDS_TO_EXIT, TimeUnit.SECONDS)
                .join();
        int status = process.destroyForcibly().onExit().join().exitValue();
        ScratchFolder.delete(scratch);
        return status;
    }

    private static Path locationOf(Class<?> type) {
        return Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }
}
