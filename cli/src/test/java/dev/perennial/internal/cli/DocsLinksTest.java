package dev.perennial.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A page or heading of the docs cannot move without what points at it. */
class DocsLinksTest {
    private static final Path ROOT =
            Path.of(System.getProperty("perennial.root")).normalize();
    private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^```.*?^```");
    private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?![a-z]+:)([^)\\s]+)\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");
    private static final Pattern DOCS_PATH = Pattern.compile("(?<![\\w/])(docs/[\\w/-]+\\.md(?:#[\\w-]+)?)");
    private static final Pattern NOT_SOURCE = Pattern.compile("\\.git|target|node_modules|perennial-demo|.*-data");
    private static final long MAX_SOURCE_BYTES = 1 << 20;

    @Test
    void everyRelativeLinkAndAnchorResolves() throws IOException {
        List<Path> pages = sourceFiles().stream()
                .filter(file -> file.toString().endsWith(".md"))
                .toList();
        List<String> broken = new ArrayList<>();
        for (Path page : pages) {
            for (String link : find(RELATIVE_LINK, proseOf(page))) {
                if (!resolves(page, link)) {
                    broken.add(ROOT.relativize(page) + ": " + link);
                }
            }
        }

        assertThat(pages).contains(ROOT.resolve("README.md"));
        assertThat(broken).isEmpty();
    }

    @Test
    void everyPageThatAFileNamesExists() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path file : sourceFiles()) {
            for (String path : find(DOCS_PATH, new String(Files.readAllBytes(file), UTF_8))) {
                if (!resolves(ROOT.resolve("README.md"), path)) {
                    broken.add(ROOT.relativize(file) + ": " + path);
                }
            }
        }

        assertThat(broken).isEmpty();
    }

    private static boolean resolves(Path page, String link) throws IOException {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        return Files.exists(target) && (parts.length == 1 || anchorsOf(target).contains(parts[1]));
    }

    /** As GitHub makes them, with a number after a heading that repeats. */
    private static Set<String> anchorsOf(Path page) throws IOException {
        Set<String> anchors = new HashSet<>();
        for (String heading : find(HEADING, proseOf(page))) {
            String anchor =
                    heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
            int repeats = 0;
            while (!anchors.add(repeats == 0 ? anchor : anchor + "-" + repeats)) {
                repeats++;
            }
        }
        return anchors;
    }

    private static String proseOf(Path page) throws IOException {
        return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
    }

    private static List<String> find(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1)).toList();
    }

    /** Walks the tree, since a source archive has no git to ask. Builds and crawls are passed over. */
    private static List<Path> sourceFiles() throws IOException {
        List<Path> files = new ArrayList<>();
        Files.walkFileTree(ROOT, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                boolean skip = !directory.equals(ROOT)
                        && (NOT_SOURCE
                                        .matcher(directory.getFileName().toString())
                                        .matches()
                                || Files.exists(directory.resolve("perennial.lock")));
                return skip ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (attributes.isRegularFile() && attributes.size() <= MAX_SOURCE_BYTES) {
                    files.add(file);
                }
                return FileVisitResult.CONTINUE;
            }
        });
        return files;
    }
}
