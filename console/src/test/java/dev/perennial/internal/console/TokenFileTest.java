package dev.perennial.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenFileTest {
    private static final String TOKEN = "correct-horse-battery";

    @TempDir
    Path directory;

    @Test
    void makesUpAPrivateTokenOnceAndKeepsIt() throws IOException {
        Path file = directory.resolve("token");

        String token = TokenFile.readOrCreate(file);

        assertThat(token).matches("[0-9a-f]{32}").isEqualTo(TokenFile.readOrCreate(file));
        assertThat(file).hasContent(token);
        assertThat(directory.toFile().list()).containsExactly("token");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(TokenFile.readOrCreate(directory.resolve("another"))).isNotEqualTo(token);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAFileSavedOnWindows(String charset) throws IOException {
        Path file = Files.writeString(directory.resolve("token"), "\uFEFF" + TOKEN + "\r\n", Charset.forName(charset));

        assertThat(TokenFile.readOrCreate(file)).isEqualTo(TOKEN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "short", "two words, long enough"})
    void refusesAndKeepsAFileThatHoldsNoToken(String text) throws IOException {
        Path file = Files.writeString(directory.resolve("token"), text);

        assertThatThrownBy(() -> TokenFile.readOrCreate(file))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(file.toString(), "16 to 256");
        assertThat(file).hasContent(text);
    }

    @Test
    void saysWhyAFileCannotBeUsed() {
        assertThatThrownBy(() -> TokenFile.readOrCreate(directory.resolve("absent/token")))
                .hasMessageEndingWith("its directory does not exist");
        assertThatThrownBy(() -> TokenFile.readOrCreate(directory)).hasMessageContaining("directory");
    }

    @Test
    void aGivenTokenReplacesTheFile() {
        Path file = directory.resolve("token");
        Settings settings = Settings.DEFAULTS
                .with(ConsoleSettings.TOKEN_FILE, file.toString())
                .with(ConsoleSettings.TOKEN, TOKEN);

        assertThat(ConsoleConfig.from(settings).readToken()).contains(TOKEN);
        assertThat(file).doesNotExist();
    }
}
