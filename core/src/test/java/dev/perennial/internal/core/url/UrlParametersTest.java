package dev.perennial.internal.core.url;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlParametersTest {
    @ParameterizedTest
    @CsvSource({
        "/p?a=1&sid=2&b=3, sid, /p?a=1&b=3",
        "/p?sid=2;b=3;c, sid, /p?b=3;c",
        "/p?sid=2, sid, /p",
        "/p?id=7&1700000000, '', /p?id=7",
        "/p?a==, b, /p?a=="
    })
    void dropsOneParameterAndKeepsTheRestAsWritten(String target, String name, String expected) {
        assertThat(UrlParameters.of("http://a" + target).without(name)).isEqualTo("http://a" + expected);
    }

    @ParameterizedTest
    @CsvSource({
        "1700000000, true",
        "9fa3bc7e, true",
        "2026, false",
        "history, false",
        "caf%C3%A9%20%C3%A0%20%C3%A9t%C3%A9, false"
    })
    void knowsValuesThatAMachineMade(String value, boolean opaque) {
        assertThat(UrlParameters.isOpaque(value)).isEqualTo(opaque);
    }

    @Test
    void findsThePathAfterTheShortestHost() {
        assertThat(UrlParameters.of("http://a/b/c?d").path()).isEqualTo("/b/c");
    }
}
