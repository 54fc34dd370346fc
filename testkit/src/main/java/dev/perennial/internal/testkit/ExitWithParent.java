package dev.perennial.internal.testkit;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs another main class until standard input ends, which it does when the parent process dies, however it dies. */
public final class ExitWithParent {
    private ExitWithParent() {}

    /** The start of a command that runs a main class on this JDK, and exits with this process. Its arguments follow. */
    public static List<String> command(List<String> jvmOptions, String classPath, String mainClass) {
        return command(JdkLocator.current(), jvmOptions, classPath, mainClass);
    }

    static List<String> command(Path java, List<String> jvmOptions, String classPath, String mainClass) {
        List<String> command = new ArrayList<>();
        command.add(java.toString());
        command.addAll(jvmOptions);
        command.addAll(List.of(
                "-cp", classPath + File.pathSeparator + ownLocation(), ExitWithParent.class.getName(), mainClass));
        return command;
    }

    private static Path ownLocation() {
        return Path.of(URI.create(ExitWithParent.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toString()));
    }

    public static void main(String[] args) throws ReflectiveOperationException {
        Thread watcher = new Thread(ExitWithParent::haltAtEndOfInput, "exit-with-parent");
        watcher.setDaemon(true);
        watcher.start();
        Class.forName(args[0]).getMethod("main", String[].class).invoke(null, (Object)
                Arrays.copyOfRange(args, 1, args.length));
    }

    private static void haltAtEndOfInput() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            Runtime.getRuntime().halt(1);
        }
    }
}
