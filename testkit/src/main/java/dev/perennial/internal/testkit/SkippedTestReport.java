package dev.perennial.internal.testkit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Lists, at the end of a build, the tests that it left out and why. Surefire itself only counts them. */
public final class SkippedTestReport {
    private SkippedTestReport() {}

    /** Takes the repository's root, and the epoch millisecond at which the build began. */
    public static void main(String[] args) throws Exception {
        lines(Path.of(args[0]), Instant.ofEpochMilli(Long.parseLong(args[1]))).forEach(System.out::println);
    }

    /** Reports of earlier builds are passed over. */
    static List<String> lines(Path root, Instant since) throws IOException, XMLStreamException {
        Map<String, Set<String>> classesByReason = new TreeMap<>();
        List<Path> reports;
        try (Stream<Path> found = Files.find(
                root,
                4,
                (file, attributes) -> file.getFileName().toString().matches("TEST-.*\\.xml")
                        && !attributes.lastModifiedTime().toInstant().isBefore(since))) {
            reports = found.toList();
        }
        for (Path report : reports) {
            addSkipped(report, classesByReason);
        }
        if (classesByReason.isEmpty()) {
            return List.of("No test was left out.");
        }
        List<String> lines = new ArrayList<>(List.of("Tests that were left out:"));
        classesByReason.forEach((reason, classes) -> lines.add("  " + String.join(", ", classes) + ": " + reason));
        return lines;
    }

    private static void addSkipped(Path report, Map<String, Set<String>> classesByReason)
            throws IOException, XMLStreamException {
        String testClass = report.getFileName().toString().replaceAll("\\.xml$|^.*\\.(?=.*\\.)", "");
        try (InputStream in = Files.newInputStream(report)) {
            XMLStreamReader xml = XMLInputFactory.newDefaultFactory().createXMLStreamReader(in);
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals("skipped")) {
                    classesByReason
                            .computeIfAbsent(reasonOf(xml), unused -> new TreeSet<>())
                            .add(testClass);
                }
            }
        }
    }

    /** A disabled test has a message, and a failed assumption a stack trace. */
    private static String reasonOf(XMLStreamReader skipped) throws XMLStreamException {
        String message = skipped.getAttributeValue(null, "message");
        return (message != null ? message : skipped.getElementText())
                .strip()
                .lines()
                .findFirst()
                .orElse("no reason was given")
                .replaceFirst("^.*Assumption failed: ", "");
    }
}
