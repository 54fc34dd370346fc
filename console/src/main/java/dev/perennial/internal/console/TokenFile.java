package dev.perennial.internal.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.perennial.internal.core.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the console's token in a file, and makes one up if there is none, so that no deployment needs a default. */
final class TokenFile {
    private static final Logger LOG = LoggerFactory.getLogger(TokenFile.class);
    private static final int RANDOM_BYTES = 16;
    private static final int MAX_BYTES = 4096;

    private TokenFile() {}

    static String readOrCreate(Path file) {
        try {
            if (Files.notExists(file)) {
                create(file);
            }
            String token = ConsoleSettings.token(read(file));
            LOG.info("The console's password is the token in {}", file);
            return token;
        } catch (InputException e) {
            throw new InputException("--http-token-file " + file + ": " + e.getMessage(), e);
        } catch (IOException e) {
            throw new InputException("--http-token-file " + file + ": " + reason(e), e);
        }
    }

    /** A temporary file is for its owner alone, and moving it leaves no half-written token behind a crash. */
    private static void create(Path file) throws IOException {
        byte[] random = new byte[RANDOM_BYTES];
        new SecureRandom().nextBytes(random);
        Path partial = Files.createTempFile(requireNonNull(file.toAbsolutePath().getParent()), ".token", null);
        try {
            Files.writeString(partial, HexFormat.of().formatHex(random) + "\n");
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** A token is ASCII, so dropping byte order marks and zero bytes reads UTF-16, which PowerShell writes, as well. */
    private static String read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_BYTES), ISO_8859_1)
                    .replaceFirst("^(\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)", "")
                    .replace("\0", "");
        }
    }

    private static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "its directory does not exist";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(e instanceof FileSystemException failure ? failure.getReason() : e.getMessage());
    }
}
