package dev.perennial.internal.fetcher.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;

/**
 * Drops the TLS warning {@code unrecognized_name} (RFC 6066, section 3), which browsers pass over and the JDK takes for fatal.
 * Alerts are no part of what a handshake signs, and the certificate is still checked against the name. The filter leaves once
 * the records are encrypted.
 */
final class NameWarningFilter extends ByteToMessageDecoder {
    private static final int HEADER_BYTES = 5;
    private static final int ALERT = 21;
    private static final int HANDSHAKE = 22;
    /** The level 1 and the description 112. */
    private static final int NAME_WARNING = 0x0170;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        int at = in.readerIndex();
        int type = in.getUnsignedByte(at);
        if (type != ALERT && type != HANDSHAKE) {
            context.pipeline().remove(this);
        } else if (in.readableBytes() >= HEADER_BYTES) {
            int length = in.getUnsignedShort(at + 3);
            if (in.readableBytes() < HEADER_BYTES + length) {
                return;
            }
            if (type == ALERT && length == 2 && in.getUnsignedShort(at + HEADER_BYTES) == NAME_WARNING) {
                in.skipBytes(HEADER_BYTES + length);
            } else {
                out.add(in.readRetainedSlice(HEADER_BYTES + length));
            }
        }
    }
}
