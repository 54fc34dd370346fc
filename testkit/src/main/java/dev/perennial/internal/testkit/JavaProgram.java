package dev.perennial.internal.testkit;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A main class that is started many times, in JVMs that are tuned to start cheaply. */
public final class JavaProgram {
    private static final List<String> QUICK_START = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote");

    private final Path java;
    private final String classPath;
    private final String mainClass;
    private final Path classList;
    private final Path archive;
    private boolean listing;
    private volatile boolean shared;

    /** Keeps the files of class-data sharing in {@code directory}, where a later run may find them. */
    public JavaProgram(List<String> classPath, String mainClass, Path directory) {
        this(JdkLocator.current(), classPath, mainClass, directory);
    }

    JavaProgram(Path java, List<String> classPath, String mainClass, Path directory) {
        this.java = java;
        this.classPath = String.join(File.pathSeparator, classPath);
        this.mainClass = mainClass;
        this.classList = directory.resolve(mainClass + ".classes");
        this.archive = directory.resolve(mainClass + ".jsa");
        // The JVM ignores an archive that does not fit its jars.
        this.shared = Files.exists(archive);
    }

    synchronized List<String> command(List<String> options, List<String> arguments) {
        List<String> jvm = new ArrayList<>(QUICK_START);
        jvm.addAll(options);
        if (shared) {
            jvm.add("-XX:SharedArchiveFile=" + archive);
        } else if (!listing) {
            listing = true;
            jvm.add("-XX:DumpLoadedClassList=" + classList);
        }
        List<String> command = new ArrayList<>(ExitWithParent.command(java, jvm, classPath, mainClass));
        command.addAll(arguments);
        return command;
    }

    /** Archives the classes that the first JVM has loaded so far, so that later ones start sooner. Needs jars. */
    public void shareClasses() throws IOException, InterruptedException {
        if (shared) {
            return;
        }
        // The JVM is still writing the list, so its last line may be cut.
        List<String> lines = Files.readAllLines(classList);
        Path whole = Files.write(Path.of(classList + ".whole"), lines.subList(0, lines.size() - 1));
        shared = new ProcessBuilder(
                                java.toString(),
                                "-Xshare:dump",
                                "-XX:SharedClassListFile=" + whole,
                                "-XX:SharedArchiveFile=" + archive,
                                "-cp",
                                classPath)
                        .redirectErrorStream(true)
                        .redirectOutput(new File(archive + ".log"))
                        .start()
                        .waitFor()
                == 0;
    }
}
