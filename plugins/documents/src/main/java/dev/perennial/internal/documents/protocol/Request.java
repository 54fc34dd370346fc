package dev.perennial.internal.documents.protocol;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** A document for a worker to read. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and the body is too large to copy.
public record Request(DocumentFormat format, byte[] body) {
    public static Request read(DataInputStream in) throws IOException {
        DocumentFormat format = DocumentFormat.valueOf(in.readUTF());
        return new Request(format, Frames.read(in));
    }

    public void write(DataOutputStream out) throws IOException {
        out.writeUTF(format.name());
        Frames.write(out, body);
        out.flush();
    }
}
