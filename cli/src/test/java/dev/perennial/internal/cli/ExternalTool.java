package dev.perennial.internal.cli;

import com.google.common.base.Splitter;
import dev.perennial.internal.cli.deploy.KubernetesObjects;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What tests need beside a JDK and Maven. ./check installs each. */
public enum ExternalTool {
    CHROMIUM("chromium"),
    CURL("curl"),
    DOCKER_COMPOSE("docker-compose"),
    KUBECTL("kubectl 1.27 or later"),
    NGINX("nginx"),
    NPM("npm"),
    OPENSSL("openssl"),
    POSTGRESQL_MANUAL("Debian's postgresql-doc"),
    SHELLCHECK("shellcheck"),
    WEB_APPLICATIONS("Debian's mediawiki, dokuwiki, wordpress and cgit"),
    WGET("wget");

    public static final Path NGINX_PROGRAM = Path.of("/usr/sbin/nginx");

    private final String label;

    ExternalTool(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }

    boolean isInstalled() {
        return switch (this) {
            case CHROMIUM ->
                Stream.of("chromium", "chromium-browser", "google-chrome").anyMatch(ExternalTool::isOnPath);
            case KUBECTL -> isOnPath("kubectl") && KubernetesObjects.hasKustomize5();
            case NGINX -> Files.isExecutable(NGINX_PROGRAM);
            case WEB_APPLICATIONS ->
                Stream.of("php", "git", "mariadb-install-db").allMatch(ExternalTool::isOnPath)
                        && Stream.of("mediawiki", "dokuwiki", "cgit", "wordpress/wp-content/themes/twentytwentyone")
                                .allMatch(name -> Files.exists(Path.of("/usr/share", name)));
            case POSTGRESQL_MANUAL -> postgresqlManual().isPresent();
            default -> isOnPath(label);
        };
    }

    /** The directory of its HTML pages, whose name has the version. */
    public static Optional<Path> postgresqlManual() {
        return Stream.ofNullable(new File("/usr/share/doc").listFiles())
                .flatMap(Stream::of)
                .filter(directory -> directory.getName().startsWith("postgresql-doc-"))
                .map(directory -> directory.toPath().resolve("html"))
                .filter(Files::isDirectory)
                .findFirst();
    }

    private static boolean isOnPath(String program) {
        return Splitter.on(File.pathSeparatorChar)
                .splitToStream(System.getenv("PATH"))
                .anyMatch(directory -> Files.isExecutable(Path.of(directory, program)));
    }
}
