package dev.perennial.internal.core.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ValueParsersTest {
    @Test
    void sixMonthsAreNotTakenForSixMinutes() {
        assertThat(ValueParsers.duration("6m")).isEqualTo(Duration.ofMinutes(6));
        assertThatThrownBy(() -> ValueParsers.duration("6M"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("minutes or months");
    }
}
