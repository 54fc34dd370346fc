package dev.perennial.internal.documents.protocol;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A document for a worker to read. */
public record Request(DocumentFormat format, ByteBuffer body) {
    public static Request read(DataInputStream in) throws IOException {
        DocumentFormat format = DocumentFormat.valueOf(in.readUTF());
        return new Request(format, ByteBuffer.wrap(Frames.read(in)));
    }

    public void write(DataOutputStream out) throws IOException {
        out.writeUTF(format.name());
        Frames.write(out, body.array());
        out.flush();
    }
}
