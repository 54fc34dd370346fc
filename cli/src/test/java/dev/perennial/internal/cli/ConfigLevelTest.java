package dev.perennial.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.reflect.ClassPath;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks the Config records of every module. */
class ConfigLevelTest {
    static Stream<Class<?>> configs() throws IOException {
        return ClassPath.from(ConfigLevelTest.class.getClassLoader())
                .getTopLevelClassesRecursive("dev.perennial")
                .stream()
                .filter(type -> type.getSimpleName().endsWith("Config"))
                .map(ClassPath.ClassInfo::load);
    }

    @ParameterizedTest
    @MethodSource("configs")
    void aConfigReadsAndHoldsOnlySettingsOfItsLevel(Class<?> config) throws ReflectiveOperationException {
        assertThat(config).isRecord().hasAnnotation(ConfigLevel.class);
        SettingLevel level = config.getAnnotation(ConfigLevel.class).value();

        Object read = config.getMethod("from", Settings.class).invoke(null, Settings.DEFAULTS.restrictedTo(level));

        assertThat(read).isInstanceOf(config);
        for (RecordComponent component : config.getRecordComponents()) {
            ConfigLevel inner = component.getType().getAnnotation(ConfigLevel.class);
            if (inner != null) {
                assertThat(inner.value()).as(component.getName()).isEqualTo(level);
            }
        }
    }

    @Test
    void aSettingOfAnotherLevelCannotBeRead() {
        Settings collection = Settings.DEFAULTS.restrictedTo(SettingLevel.COLLECTION);

        assertThatThrownBy(() -> collection.get(ScopeSettings.ALLOW_NET)).hasMessageContaining("--allow-net");
        assertThatThrownBy(() -> collection.isGiven(ScopeSettings.ALLOW_NET)).hasMessageContaining("--allow-net");
    }
}
