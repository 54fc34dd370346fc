package dev.perennial.internal.cli.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;

/** Builds plug-ins from source, as their authors would. */
final class PluginJars {
    private PluginJars() {}

    /** @param source one class of the default package, which is registered for the interface unless that is null */
    static void build(Path jar, String className, @Nullable Class<?> service, String source) throws IOException {
        Path classes = Files.createTempDirectory("perennial-plugin");
        try {
            Path file = Files.writeString(classes.resolve(className + ".java"), "import dev.perennial.api.*;" + source);
            assertThat(ToolProvider.getSystemJavaCompiler()
                            .run(null, null, null, "-proc:none", "-d", classes.toString(), file.toString()))
                    .isZero();
            if (service != null) {
                Path services = Files.createDirectories(classes.resolve("META-INF/services"));
                Files.writeString(services.resolve(service.getName()), className + "\n");
            }
            Files.createDirectories(jar.getParent());
            assertThat(java.util.spi.ToolProvider.findFirst("jar")
                            .orElseThrow()
                            .run(System.out, System.err, "cf", jar.toString(), "-C", classes.toString(), "."))
                    .isZero();
        } finally {
            MoreFiles.deleteRecursively(classes, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }
}
