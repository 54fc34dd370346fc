package dev.perennial.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.perennial.internal.console.read.AdminCollectionConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.Settings;
import org.junit.jupiter.api.Test;

class ConsoleConfigTest {
    @Test
    void eachConfigReadsOnlySettingsOfItsLevel() {
        assertThatNoException().isThrownBy(() -> ConsoleConfig.from(settingsFor(ConsoleConfig.class)));
        assertThatNoException().isThrownBy(() -> AdminCollectionConfig.from(settingsFor(AdminCollectionConfig.class)));
    }

    @Test
    void theTokenIsNotPrinted() {
        Settings settings = Settings.DEFAULTS.with(ConsoleSettings.TOKEN, "a-secret-of-enough-length");

        assertThat(ConsoleConfig.from(settings).toString()).doesNotContain("secret");
    }

    private static Settings settingsFor(Class<?> config) {
        return Settings.DEFAULTS.restrictedTo(
                config.getAnnotation(ConfigLevel.class).value());
    }
}
