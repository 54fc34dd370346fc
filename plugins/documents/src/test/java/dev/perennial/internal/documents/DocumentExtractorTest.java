package dev.perennial.internal.documents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UnreadableException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.pdfbox.pdmodel.graphics.color.PDDeviceGray;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.poi.hslf.usermodel.HSLFSlideShow;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.xslf.usermodel.XMLSlideShow;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.Test;

/** Real files, read by real worker processes. */
class DocumentExtractorTest {
    private static final String UNTYPED = "application/octet-stream";
    private static final String LINK = "link " + SampleFiles.LINK;
    private static final String PAGE = """
   BT /F 20 Tf 50 700 Td (Harbour fees) Tj /F 10 Tf 12 TL 0 -30 Td %s
   0 -30 Td (Dinghy) Tj 200 0 Td (4) Tj -200 -12 Td (Yacht) Tj 200 0 Td (25) Tj ET""";
    private static final String NARROW = PAGE.formatted(
            "(Every boat that stays over night pays a fee to the har-) Tj (bour master, who keeps a list of them in the office) ' (on the quay.) ' (Visitors are welcome.) '");
    private static final String WIDE = PAGE.formatted(
            "(Every boat that stays over night pays a fee to the harbour master, who keeps) Tj (a list of them in the office on the quay.) ' (Visitors are welcome.) '");
    private static final List<String> BLOCKS = List.of(
            "h1 Harbour fees",
            "Every boat that stays over night pays a fee to the harbour master, who keeps a list of them in the office on the quay.",
            "Visitors are welcome.",
            "[Dinghy, 4]",
            "[Yacht, 25]",
            LINK);
    private static final DocumentExtractor EXTRACTOR =
            new DocumentExtractor(new WorkerLimits(Duration.ofMinutes(3), 96));

    @Test
    void aPdfHasTheSameBlocksHoweverItsLinesAreBroken() throws Exception {
        Recorded first =
                read(SampleFiles.pdf(NARROW, pdf -> pdf.getDocumentInformation().setTitle("Draft 1")));
        Recorded second = read(SampleFiles.pdf(WIDE, pdf -> protect(pdf, "")));

        assertThat(first.calls).isEqualTo(second.calls).isEqualTo(BLOCKS);
        assertThat(first.fields).containsEntry(ContentExtractor.Field.TITLE, "Draft 1");
    }

    @Test
    void aScannedPageAmongTextIsComparedByItsImage() throws Exception {
        List<String> first = read(withScan("first")).calls;

        assertThat(first)
                .containsAll(BLOCKS)
                .hasSize(BLOCKS.size() + 1)
                .isEqualTo(read(withScan("first")).calls)
                .isNotEqualTo(read(withScan("other")).calls);
    }

    @Test
    void officeFilesGiveTheirTextAndLinks() throws Exception {
        Recorded docx = read(SampleFiles.docx());
        assertThat(docx.calls).containsExactly(LINK, "Fees", "[Dinghy, 4]");
        assertThat(docx.fields)
                .containsEntry(ContentExtractor.Field.AUTHOR, "Ada Berg")
                .containsKey(ContentExtractor.Field.PUBLISHED);
        assertThat(read(SampleFiles.sheet(new XSSFWorkbook())).calls).contains("h1 Fees", "[Dinghy, 4]", LINK);
        assertThat(read(SampleFiles.sheet(new HSSFWorkbook())).calls).contains("h1 Fees", "[Dinghy, 4]", LINK);
        assertThat(read(SampleFiles.slides(new XMLSlideShow())).calls).containsExactly("Fees");
        assertThat(read(SampleFiles.slides(new HSLFSlideShow())).calls).containsExactly("Fees");
        assertThat(read(EXTRACTOR, "application/vnd.oasis.opendocument.text", SampleFiles.odt()).calls)
                .containsExactly("h2 Fees", LINK, "Dinghy 4");
        assertThat(read("{\\rtf1\\ansi Caf\\'e9\\par Fees}".getBytes(UTF_8)).calls)
                .containsExactly("Café", "Fees");
    }

    @Test
    void otherResponsesAreLeftAlone() throws IOException {
        assertThat(EXTRACTOR.handles(response("text/html", "<p>%PDF-1.4 begins a PDF".getBytes(UTF_8))))
                .isFalse();
        assertThat(EXTRACTOR.handles(response("application/zip", SampleFiles.zip(out -> out.write(1), "a.txt"))))
                .isFalse();
        assertThat(EXTRACTOR.handles(response("application/vnd.ms-excel", "a,b".getBytes(UTF_8))))
                .isFalse();
    }

    @Test
    void whatCannotBeReadGetsItsReason() {
        byte[] pdf = SampleFiles.pdf(WIDE, unchanged -> {});
        byte[] docx = SampleFiles.docx();

        assertUnreadable(SampleFiles.pdf(WIDE, locked -> protect(locked, "secret")), "needs a password");
        assertUnreadable(SampleFiles.encrypted(docx), "needs a password");
        assertUnreadable(Arrays.copyOf(pdf, pdf.length - 40), "cut short");
        assertUnreadable(Arrays.copyOf(docx, docx.length / 2), "cut short");
        assertUnreadable("%PDF-1.4 nothing %%EOF".getBytes(UTF_8), "damaged");
        assertUnreadable(SampleFiles.zip(out -> out.write(1), "word/document.xml"), "damaged");
        assertUnreadable(SampleFiles.pdf("0 0 9 9 re f", unchanged -> {}), "no text");
        assertUnreadable(("{\\rtf1 " + "a\\par ".repeat(100_001) + "}").getBytes(UTF_8), "more than 100,000 blocks");
        assertUnreadable(SampleFiles.zip(out -> zeros(out, 513), "word/document.xml"), "unpacks to more than 512 MiB");
    }

    @Test
    void aDocumentThatExhaustsTheWorkerCostsOnlyItself() throws Exception {
        byte[] bomb = SampleFiles.pdf("", pdf -> {
            PDStream contents = new PDStream(pdf);
            try (OutputStream out = contents.createOutputStream(COSName.FLATE_DECODE)) {
                out.write("BT /F 9 Tf (".getBytes(UTF_8));
                out.write("a".repeat(4 << 20).getBytes(UTF_8));
                out.write(") Tj ET".getBytes(UTF_8));
            }
            pdf.getPage(0).setContents(contents);
        });

        assertUnreadable(bomb, "needs more than 96 MiB");
        assertThat(read(SampleFiles.pdf(WIDE, unchanged -> {})).calls).isEqualTo(BLOCKS);
    }

    @Test
    void aWorkerThatIsOutOfTimeIsEnded() {
        List<ProcessHandle> before = ProcessHandle.current().children().toList();
        DocumentExtractor impatient = new DocumentExtractor(new WorkerLimits(Duration.ZERO, 96));

        assertThatThrownBy(() -> read(impatient, UNTYPED, SampleFiles.pdf(WIDE, unchanged -> {})))
                .isInstanceOf(UnreadableException.class)
                .hasMessageContaining("takes more than 0 s");
        assertThat(before).containsAll(ProcessHandle.current().children().toList());
    }

    @Test
    void aWorkerThatHasEndedIsReplaced() throws Exception {
        byte[] pdf = SampleFiles.pdf(WIDE, unchanged -> {});
        read(pdf);
        ProcessHandle.current().children().forEach(worker -> {
            worker.destroy();
            worker.onExit().join();
        });

        assertThat(read(pdf).calls).isEqualTo(BLOCKS);
    }

    private static byte[] withScan(String pixels) {
        return SampleFiles.pdf(WIDE, pdf -> {
            PDPage page = new PDPage();
            page.setResources(new PDResources());
            page.getResources()
                    .add(new PDImageXObject(
                            pdf,
                            new ByteArrayInputStream(pixels.getBytes(UTF_8)),
                            COSName.RUN_LENGTH_DECODE,
                            5,
                            1,
                            8,
                            PDDeviceGray.INSTANCE));
            pdf.addPage(page);
        });
    }

    private static void zeros(OutputStream out, int mebibytes) throws IOException {
        byte[] zeros = new byte[1 << 20];
        for (int i = 0; i < mebibytes; i++) {
            out.write(zeros);
        }
    }

    private static void protect(PDDocument pdf, String password) throws IOException {
        StandardProtectionPolicy policy = new StandardProtectionPolicy("owner", password, new AccessPermission(0));
        policy.setEncryptionKeyLength(256);
        pdf.protect(policy);
    }

    private static void assertUnreadable(byte[] body, String reason) {
        assertThatThrownBy(() -> read(body))
                .isInstanceOf(UnreadableException.class)
                .hasMessageContaining(reason);
    }

    private static Recorded read(byte[] body) throws Exception {
        return read(EXTRACTOR, UNTYPED, body);
    }

    private static Recorded read(DocumentExtractor extractor, String type, byte[] body) throws Exception {
        Recorded output = new Recorded();
        assertThat(extractor.handles(response(type, body))).isTrue();
        extractor.extract(response(type, body), output);
        return output;
    }

    private static ContentExtractor.Response response(String type, byte[] body) {
        return new ContentExtractor.Response() {
            @Override
            public String url() {
                return "http://a.test/download";
            }

            @Override
            public String mediaType() {
                return type;
            }

            @Override
            public List<String> headers(String name) {
                return List.of();
            }

            @Override
            public InputStream body() {
                return new ByteArrayInputStream(body);
            }
        };
    }

    private static final class Recorded implements ContentExtractor.Output {
        final List<String> calls = new ArrayList<>();
        final Map<ContentExtractor.Field, String> fields = new HashMap<>();

        @Override
        public void title(String title) {
            calls.add("title " + title);
        }

        @Override
        public void text(String block) {
            calls.add(block);
        }

        @Override
        public void heading(int level, String text) {
            calls.add("h" + level + " " + text);
        }

        @Override
        public void row(List<String> cells) {
            calls.add(cells.toString());
        }

        @Override
        public void field(ContentExtractor.Field field, String value) {
            fields.put(field, value);
        }

        @Override
        public void link(String reference) {
            calls.add("link " + reference);
        }
    }
}
