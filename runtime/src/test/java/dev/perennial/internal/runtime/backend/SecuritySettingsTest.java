package dev.perennial.internal.runtime.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.store.ServerSecurity;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecuritySettingsTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true"})
    void aPasswordFileReadsTheSameHoweverItWasSaved(String charset, boolean onWindows) throws IOException {
        String text = onWindows ? "\uFEFF sécret \r\n" : " sécret ";
        Path file = Files.writeString(directory.resolve("password"), text, Charset.forName(charset));

        ServerSecurity security = read("user=me", "password-file=" + file);

        assertThat(security.login()).contains(new ServerSecurity.Login("me", " sécret "));
        assertThat(security.toString()).doesNotContain("cret");
    }

    @ParameterizedTest
    @CsvSource({
        "user=me, needs --kafka-password",
        "password=secret, needs --kafka-user",
        "user=me password=secret password-file=LINES, not both",
        "user=me password-file=LINES, must be one line",
        "user=me password-file=LINES.absent, cannot read",
        "ca=LINES, not a list of PEM certificates"
    })
    void aMistakeIsNamedAndTheSecretIsNot(String flags, String reason) throws IOException {
        Path lines = Files.writeString(directory.resolve("lines"), "secret\nsecret");

        assertThatThrownBy(() -> read(Stream.of(flags.split(" ", -1))
                        .map(flag -> flag.replace("LINES", lines.toString()))
                        .toArray(String[]::new)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason)
                .hasMessageNotContaining("secret");
    }

    private static ServerSecurity read(String... flags) {
        Settings settings = Settings.DEFAULTS;
        for (Setting<?> setting : SecuritySettings.KAFKA.all()) {
            for (String flag : flags) {
                if (("kafka-" + flag).startsWith(setting.name() + "=")) {
                    settings = settings.with(setting, flag.substring(flag.indexOf('=') + 1));
                }
            }
        }
        return SecuritySettings.KAFKA.read(BackendConfig.from(settings).kafkaSecurity());
    }
}
