package dev.perennial.internal.documents;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UnreadableException;
import dev.perennial.internal.documents.protocol.DocumentFormat;
import dev.perennial.internal.documents.protocol.Reply;
import dev.perennial.internal.documents.protocol.Request;
import java.io.IOException;

/** Reads PDF, Microsoft Office, OpenDocument and RTF files. Nothing is started or loaded until the first one comes. */
public final class DocumentExtractor implements ContentExtractor {
    private final WorkerPool workers;

    public DocumentExtractor() {
        this(WorkerLimits.DEFAULT);
    }

    DocumentExtractor(WorkerLimits limits) {
        workers = new WorkerPool(limits);
    }

    @Override
    public boolean handles(Response response) throws IOException {
        return DocumentSniffer.formatOf(response).isPresent();
    }

    @Override
    public void extract(Response response, Output output) throws IOException, UnreadableException {
        DocumentFormat format = DocumentSniffer.formatOf(response).orElseThrow();
        byte[] body = response.body().readAllBytes();
        if (DocumentSniffer.isCutShort(format, body)) {
            throw new UnreadableException("the document is cut short, by its server or by --max-body");
        }
        Reply.replay(workers.read(new Request(format, body)), output);
    }
}
