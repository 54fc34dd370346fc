package dev.perennial.internal.core.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ValuesTest {
    @Test
    void sixMonthsAreNotTakenForSixMinutes() {
        assertThat(Values.duration("6m")).isEqualTo(Duration.ofMinutes(6));
        assertThatThrownBy(() -> Values.duration("6M"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("minutes or months");
    }
}
