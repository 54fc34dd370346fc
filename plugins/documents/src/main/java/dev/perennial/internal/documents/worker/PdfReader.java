package dev.perennial.internal.documents.worker;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.ContentExtractor.Field;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Calendar;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.cos.COSStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDDocumentInformation;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.pdfbox.pdmodel.interactive.action.PDActionURI;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotation;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationLink;
import org.apache.pdfbox.pdmodel.interactive.form.PDAcroForm;
import org.apache.pdfbox.pdmodel.interactive.form.PDField;
import org.apache.pdfbox.pdmodel.interactive.form.PDTerminalField;
import org.jspecify.annotations.Nullable;

/** Reads a PDF file with PDFBox: its pages, the values of its form, its links and its metadata. */
final class PdfReader {
    static {
        FontMappers.set(new BundledFont());
    }

    private PdfReader() {}

    static void read(Path file, ContentExtractor.Output output) throws IOException {
        try (PDDocument pdf = Loader.loadPDF(file.toFile())) {
            List<PdfLines.Line> lines = PdfLines.of(pdf);
            PdfParagraphs.write(lines, output);
            if (!lines.isEmpty()) {
                nameScannedPages(pdf, lines.stream().map(PdfLines.Line::page).collect(Collectors.toSet()), output);
            }
            readForm(pdf.getDocumentCatalog().getAcroForm(null), output);
            for (PDPage page : pdf.getPages()) {
                for (PDAnnotation annotation : page.getAnnotations()) {
                    if (annotation instanceof PDAnnotationLink link
                            && link.getAction() instanceof PDActionURI action
                            && action.getURI() != null) {
                        output.link(action.getURI());
                    }
                }
            }
            PDDocumentInformation about = pdf.getDocumentInformation();
            field(Field.TITLE, about.getTitle(), output);
            field(Field.AUTHOR, about.getAuthor(), output);
            field(Field.LANGUAGE, pdf.getDocumentCatalog().getLanguage(), output);
            field(Field.PUBLISHED, timeOf(about.getCreationDate()), output);
            field(Field.MODIFIED, timeOf(about.getModificationDate()), output);
        }
    }

    /** A page that is only images gets a block with their checksum, so that a new scan of it is a change. */
    private static void nameScannedPages(PDDocument pdf, Set<Integer> withText, ContentExtractor.Output output)
            throws IOException {
        int number = 0;
        for (PDPage page : pdf.getPages()) {
            PDResources resources = page.getResources();
            if (withText.contains(++number) || resources == null) {
                continue;
            }
            // A sum, since the names and order of the images depend on the program that saved them.
            long sum = 0;
            for (COSName name : resources.getXObjectNames()) {
                if (resources.isImageXObject(name)) {
                    COSStream image = resources
                            .getCOSObject()
                            .getCOSDictionary(COSName.XOBJECT)
                            .getCOSStream(name);
                    try (CheckedInputStream in = new CheckedInputStream(image.createRawInputStream(), new CRC32())) {
                        in.transferTo(OutputStream.nullOutputStream());
                        sum += in.getChecksum().getValue();
                    }
                }
            }
            if (sum != 0) {
                output.text("(A page of images, checksum " + Long.toHexString(sum) + ")");
            }
        }
    }

    private static void readForm(@Nullable PDAcroForm form, ContentExtractor.Output output) {
        if (form != null) {
            for (PDField field : form.getFieldTree()) {
                if (field instanceof PDTerminalField
                        && !"Sig".equals(field.getFieldType())
                        && !field.getValueAsString().matches("|Off|\\[]")) {
                    output.text(field.getFullyQualifiedName() + ": " + field.getValueAsString());
                }
            }
        }
    }

    private static void field(Field field, @Nullable String value, ContentExtractor.Output output) {
        if (value != null) {
            output.field(field, value);
        }
    }

    private static @Nullable String timeOf(@Nullable Calendar time) {
        return time == null ? null : time.toInstant().toString();
    }
}
