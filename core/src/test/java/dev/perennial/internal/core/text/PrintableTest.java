package dev.perennial.internal.core.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
    @Test
    void spellsOutWhatATerminalWouldObey() {
        assertThat(Printable.of("é😀\u001b[2J\r\n\u009b" + (char) 0x202e))
                .isEqualTo("é😀\\u001b[2J\\r\\n\\u009b\\u202e");
    }

    @Test
    void cutsLongText() {
        assertThat(Printable.of("abcdef", 3)).isEqualTo("abc...");
    }
}
