package dev.perennial.internal.core.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.proto.ChangeKind;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFormatTest {
    private static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

    private record Sample(String someText, ChangeKind kind, Instant time, String absent) {}

    @ParameterizedTest
    @CsvSource(textBlock = """
            2026-02-01T10:00:00.123Z, 2026-02-01T10:00:00.123Z
            2026-02-01T10:00:00+02:00, 2026-02-01T08:00:00.000Z
            2026-02-01T10:00:00 02:00, 2026-02-01T08:00:00.000Z
            2026-02-01t10:00:00z, 2026-02-01T10:00:00.000Z
            2026-02-01 10:00, 2026-02-01T10:00:00.000Z
            2026-02-01, 2026-02-01T00:00:00.000Z
            20260201100000, 2026-02-01T10:00:00.000Z
            20260201100000123, 2026-02-01T10:00:00.123Z
            90m, 2026-03-01T10:30:00.000Z
            """)
    void parsesTimes(String given, String expected) {
        assertThat(Timestamps.text(Timestamps.parse(given, NOW))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "yesterday", "2026-02-30", "20260230100000", "2026-02-01T25:00:00Z", "12", "-1h"})
    void refusesInvalidTimes(String given) {
        assertThatThrownBy(() -> Timestamps.parse(given, NOW))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'" + given + "' is not a time such as");
    }

    @Test
    void jsonIsOneLineWithTerminalControlsEscaped() {
        assertThat(JsonOutput.write(new Sample("a\n\033[2J\u009b\u007fé", ChangeKind.CHANGE_KIND_NEW, NOW, null)))
                .isEqualTo(
                        "{\"some_text\":\"a\\n\\u001B[2J\\u009b\\u007Fé\",\"kind\":\"new\",\"time\":\"2026-03-01T12:00:00.000Z\"}");
    }

    @Test
    void jsonEscapesBidiControlsButNotEmoji() {
        assertThat(JsonOutput.write("\u202e\u2067🌱")).isEqualTo("\"\\u202e\\u2067🌱\"");
    }
}
