package dev.perennial.internal.documents.worker;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.ContentExtractor.Field;
import dev.perennial.internal.documents.protocol.DocumentFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.tika.exception.TikaException;
import org.apache.tika.extractor.EmbeddedDocumentExtractor;
import org.apache.tika.io.TikaInputStream;
import org.apache.tika.metadata.Metadata;
import org.apache.tika.metadata.TikaCoreProperties;
import org.apache.tika.parser.ParseContext;
import org.apache.tika.parser.Parser;
import org.apache.tika.parser.microsoft.OfficeParser;
import org.apache.tika.parser.microsoft.OfficeParserConfig;
import org.apache.tika.parser.microsoft.ooxml.OOXMLParser;
import org.apache.tika.parser.microsoft.rtf.RTFParser;
import org.apache.tika.parser.odf.OpenDocumentParser;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;

/** Reads every format but PDF, with Tika. */
final class OfficeReader {
    private OfficeReader() {}

    static void read(DocumentFormat format, Path file, ContentExtractor.Output output)
            throws IOException, SAXException, TikaException {
        OfficeParserConfig config = new OfficeParserConfig();
        config.setUseSAXDocxExtractor(true);
        config.setUseSAXPptxExtractor(true);
        config.setIncludeSlideMasterContent(false);
        ParseContext context = new ParseContext();
        context.set(OfficeParserConfig.class, config);
        context.set(EmbeddedDocumentExtractor.class, new NoEmbeddedFiles());
        Metadata metadata = new Metadata();
        try (InputStream in = TikaInputStream.get(file)) {
            parserOf(format).parse(in, new XhtmlBlocks(output), metadata, context);
        }
        Map.of(
                        Field.TITLE,
                        TikaCoreProperties.TITLE,
                        Field.LANGUAGE,
                        TikaCoreProperties.LANGUAGE,
                        Field.AUTHOR,
                        TikaCoreProperties.CREATOR,
                        Field.PUBLISHED,
                        TikaCoreProperties.CREATED,
                        Field.MODIFIED,
                        TikaCoreProperties.MODIFIED)
                .forEach((field, property) ->
                        Optional.ofNullable(metadata.get(property)).ifPresent(value -> output.field(field, value)));
    }

    private static Parser parserOf(DocumentFormat format) {
        return switch (format) {
            case OFFICE_XML -> new OOXMLParser();
            case OFFICE_BINARY -> new OfficeParser();
            case OPEN_DOCUMENT -> new OpenDocumentParser();
            case RTF -> new RTFParser();
            case PDF -> throw new IllegalArgumentException("PdfReader reads that");
        };
    }

    /** The names of thumbnails and images change with each saving. */
    private static final class NoEmbeddedFiles implements EmbeddedDocumentExtractor {
        @Override
        public boolean shouldParseEmbedded(Metadata metadata) {
            return false;
        }

        @Override
        public void parseEmbedded(InputStream stream, ContentHandler handler, Metadata metadata, boolean outputHtml) {}
    }
}
