package dev.perennial.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.HostAndPort;
import dev.perennial.internal.core.UnavailableException;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplicationFactorTest {
    @ParameterizedTest
    @CsvSource({
        ", db, 3, 3",
        ", db, 5, 3",
        "1, db, 3, 1",
        "5, db, 5, 5",
        ", 127.0.0.1, 1, 1",
        ", localhost, 2, 2",
        ", [::1], 4, 3"
    })
    void keepsThreeCopiesUnlessToldOrOnLoopback(Integer given, String listed, int joined, int copies) {
        assertThat(replication(given, listed).copies("Cassandra", joined)).isEqualTo(copies);
    }

    @ParameterizedTest
    @CsvSource({", db, 1", ", 10.0.0.1, 2", ", 127.0.0.1 127.0.0.2 127.0.0.3, 1", "3, localhost, 2"})
    void waitsWhileTooFewServersHaveJoined(Integer given, String listed, int joined) {
        assertThatThrownBy(() -> replication(given, listed).copies("Cassandra", joined))
                .isInstanceOf(UnavailableException.class)
                .hasMessageContainingAll("--replication 3", "Cassandra has " + joined);
    }

    private static ReplicationFactor replication(Integer given, String listed) {
        return new ReplicationFactor(
                Optional.ofNullable(given),
                Stream.of(listed.split(" ", -1)).map(HostAndPort::fromString).toList());
    }
}
