package dev.perennial.internal.cli.command;

import dev.perennial.internal.core.InputException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Opens the files that the user names, and says plainly why one cannot be read. */
public final class InputFiles {
    private InputFiles() {}

    public static InputStream open(String file) {
        try {
            if (Files.isDirectory(Path.of(file))) {
                throw new IOException("it is a directory");
            }
            // Unlike a channel's stream, this one also reads the pipes that a shell makes for <(command).
            if (!Files.isRegularFile(Path.of(file)) && Files.isReadable(Path.of(file))) {
                return new FileInputStream(file);
            }
            return Files.newInputStream(Path.of(file));
        } catch (IOException | InvalidPathException e) {
            throw unreadable(file, e);
        }
    }

    public static InputException unreadable(String file, Exception e) {
        String reason = e.getMessage();
        if (e instanceof NoSuchFileException) {
            reason = "there is no such file";
        } else if (e instanceof AccessDeniedException) {
            reason = "permission denied";
        }
        return new InputException("cannot read " + file + ": " + reason, e);
    }
}
