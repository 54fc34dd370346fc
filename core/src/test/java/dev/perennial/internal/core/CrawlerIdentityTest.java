package dev.perennial.internal.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CrawlerIdentityTest {
    @Test
    void theVersionIsThatOfTheBuild() {
        assertThat(Path.of("pom.xml")).content().contains("<version>" + CrawlerIdentity.VERSION + ".");
    }
}
