package dev.perennial.internal.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkippedTestReportTest {
    private static final Instant BUILD = Instant.parse("2026-03-01T12:00:00Z");

    @TempDir
    Path root;

    @Test
    void namesEachClassOnceWithItsReason() throws Exception {
        report("a.b.BrowserTest", BUILD, "<skipped message='needs chromium'/><skipped message='needs chromium'/>");
        report(
                "a.b.TraceTest",
                BUILD,
                "<skipped>org.opentest4j.TestAbortedException: Assumption failed: no traces\n\tat a.b</skipped>");
        report("a.b.StaleTest", BUILD.minusSeconds(60), "<skipped message='needs npm'/>");

        assertThat(SkippedTestReport.lines(root, BUILD))
                .containsExactly(
                        "Tests that were left out:", "  BrowserTest: needs chromium", "  TraceTest: no traces");
    }

    @Test
    void saysSoIfEveryTestRan() throws Exception {
        report("a.b.PassedTest", BUILD, "");

        assertThat(SkippedTestReport.lines(root, BUILD)).containsExactly("No test was left out.");
    }

    private void report(String testClass, Instant written, String content) throws IOException {
        Path file = Files.createDirectories(root.resolve("module/target/surefire-reports"))
                .resolve("TEST-" + testClass + ".xml");
        Files.writeString(file, "<testsuite><testcase>" + content + "</testcase></testsuite>");
        Files.setLastModifiedTime(file, FileTime.from(written));
    }
}
