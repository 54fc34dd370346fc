package dev.perennial.internal.parser;

import dev.perennial.internal.core.settings.Settings;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a {@link ParserFixture} of its own, with the default settings. */
abstract class WithParserFixture {
    @TempDir
    Path directory;

    ParserFixture fixture;

    @BeforeEach
    void openFixture() {
        fixture = new ParserFixture(directory, Settings.DEFAULTS);
    }

    @AfterEach
    void closeFixture() {
        fixture.close();
    }
}
