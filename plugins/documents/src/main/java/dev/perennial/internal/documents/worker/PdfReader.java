package dev.perennial.internal.documents.worker;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.ContentExtractor.Field;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Calendar;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDDocumentInformation;
import org.apache.pdfbox.pdmodel.PDPage;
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
            PdfParagraphs.write(PdfLines.of(pdf), output);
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
