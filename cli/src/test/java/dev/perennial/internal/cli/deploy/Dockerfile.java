package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.util.List;
import java.util.Map;

/** What the last stage of the Dockerfile says about every container. */
final class Dockerfile {
    static final String TEXT = RepositoryFiles.read("Dockerfile");

    private static final String LAST_STAGE = TEXT.substring(TEXT.lastIndexOf("\nFROM "));

    private Dockerfile() {}

    static String instruction(String name) {
        List<String> found = RepositoryFiles.find("(?m)^" + name + " (.*)$", LAST_STAGE);
        assertThat(found).as(name).hasSize(1);
        return found.get(0);
    }

    static List<String> entrypoint() {
        return RepositoryFiles.texts(RepositoryFiles.document(instruction("ENTRYPOINT")));
    }

    static Map<String, String> environment() {
        return Splitter.on(' ').withKeyValueSeparator('=').split(instruction("ENV"));
    }
}
