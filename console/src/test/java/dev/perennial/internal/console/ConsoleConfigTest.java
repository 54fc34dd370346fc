package dev.perennial.internal.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.settings.Settings;
import org.junit.jupiter.api.Test;

class ConsoleConfigTest {

    @Test
    void theTokenIsNotPrinted() {
        Settings settings = Settings.DEFAULTS.with(ConsoleSettings.TOKEN, "a-secret-of-enough-length");

        assertThat(ConsoleConfig.from(settings).toString()).doesNotContain("secret");
    }
}
