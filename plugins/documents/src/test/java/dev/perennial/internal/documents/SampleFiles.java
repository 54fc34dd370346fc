package dev.perennial.internal.documents;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.apache.pdfbox.pdmodel.interactive.action.PDActionURI;
import org.apache.pdfbox.pdmodel.interactive.annotation.PDAnnotationLink;
import org.apache.poi.common.usermodel.HyperlinkType;
import org.apache.poi.poifs.crypt.EncryptionInfo;
import org.apache.poi.poifs.crypt.EncryptionMode;
import org.apache.poi.poifs.crypt.Encryptor;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.sl.usermodel.SlideShow;
import org.apache.poi.ss.usermodel.Hyperlink;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFTable;

/** Small documents, written by the libraries or by hand. */
final class SampleFiles {
    static final String LINK = "http://a.test/more";

    interface Writing {
        void to(OutputStream out) throws IOException, GeneralSecurityException;
    }

    interface PdfEdit {
        void apply(PDDocument pdf) throws IOException;
    }

    private SampleFiles() {}

    /** One page with a link, drawn by these operators, with Helvetica as the font F. */
    static byte[] pdf(String operators, PdfEdit edit) {
        return bytes(out -> {
            try (PDDocument pdf = new PDDocument()) {
                PDPage page = new PDPage();
                pdf.addPage(page);
                COSDictionary font = new COSDictionary();
                font.setName(COSName.SUBTYPE, "Type1");
                font.setName(COSName.BASE_FONT, "Helvetica");
                COSDictionary fonts = new COSDictionary();
                fonts.setItem("F", font);
                page.setResources(new PDResources());
                page.getResources().getCOSObject().setItem(COSName.FONT, fonts);
                page.setContents(new PDStream(
                        pdf, new ByteArrayInputStream(operators.getBytes(ISO_8859_1)), COSName.FLATE_DECODE));
                PDActionURI action = new PDActionURI();
                action.setURI(LINK);
                PDAnnotationLink link = new PDAnnotationLink();
                link.setAction(action);
                page.setAnnotations(List.of(link));
                edit.apply(pdf);
                pdf.save(out);
            }
        });
    }

    static byte[] docx() {
        return bytes(out -> {
            try (XWPFDocument document = new XWPFDocument()) {
                document.getProperties().getCoreProperties().setCreator("Ada Berg");
                document.createParagraph().createHyperlinkRun(LINK).setText("Fees");
                XWPFTable table = document.createTable(1, 2);
                table.getRow(0).getCell(0).setText("Dinghy");
                table.getRow(0).getCell(1).setText("4");
                document.write(out);
            }
        });
    }

    static byte[] sheet(Workbook book) {
        return bytes(out -> {
            try (book) {
                Row row = book.createSheet("Fees").createRow(0);
                row.createCell(0).setCellValue("Dinghy");
                row.createCell(1).setCellValue(4);
                Hyperlink link = book.getCreationHelper().createHyperlink(HyperlinkType.URL);
                link.setAddress(LINK);
                row.getCell(0).setHyperlink(link);
                book.write(out);
            }
        });
    }

    static byte[] slides(SlideShow<?, ?> show) {
        return bytes(out -> {
            try (show) {
                show.createSlide().createTextBox().setText("Fees");
                show.write(out);
            }
        });
    }

    static byte[] odt() {
        return zip(out -> out.write("""
    <o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:x="http://www.w3.org/1999/xlink"
      xmlns:t="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><o:body><o:text><t:h t:outline-level="2">Fees</t:h>
    <t:p><t:a x:href="LINK">Dinghy</t:a> 4</t:p></o:text></o:body></o:document-content>""".replace("LINK", LINK).getBytes(UTF_8)), "content.xml");
    }

    static byte[] zip(Writing content, String name) {
        return bytes(out -> {
            try (ZipOutputStream zip = new ZipOutputStream(out)) {
                zip.setLevel(1);
                zip.putNextEntry(new ZipEntry(name));
                content.to(zip);
            }
        });
    }

    static byte[] encrypted(byte[] officeXml) {
        return bytes(out -> {
            try (POIFSFileSystem container = new POIFSFileSystem()) {
                Encryptor encryptor = new EncryptionInfo(EncryptionMode.standard).getEncryptor();
                encryptor.confirmPassword("secret");
                try (OutputStream inner = encryptor.getDataStream(container)) {
                    inner.write(officeXml);
                }
                container.writeFilesystem(out);
            }
        });
    }

    private static byte[] bytes(Writing writing) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            writing.to(out);
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        return out.toByteArray();
    }
}
