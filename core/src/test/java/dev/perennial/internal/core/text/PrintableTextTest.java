package dev.perennial.internal.core.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTextTest {
    @Test
    void escapesTerminalControls() {
        assertThat(PrintableText.of("é😀\u001b[2J\r\n\u009b" + (char) 0x202e))
                .isEqualTo("é😀\\u001b[2J\\r\\n\\u009b\\u202e");
    }

    @Test
    void cutsLongText() {
        assertThat(PrintableText.of("abcdef", 3)).isEqualTo("abc...");
    }
}
