package dev.perennial.internal.parser;

import dev.perennial.internal.core.settings.Settings;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a {@link Rig} of its own, with the default settings. */
abstract class WithRig {
    @TempDir
    Path directory;

    Rig rig;

    @BeforeEach
    void openRig() {
        rig = new Rig(directory, Settings.DEFAULTS);
    }

    @AfterEach
    void closeRig() {
        rig.close();
    }
}
