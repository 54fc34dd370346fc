package dev.perennial.internal.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;

/** Decodes stored records. */
public final class RecordDecoder {
    private RecordDecoder() {}

    public static <T> T parse(Parser<T> parser, ByteString bytes) {
        try {
            return parser.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("a stored record is damaged: " + e.getMessage(), e);
        }
    }
}
