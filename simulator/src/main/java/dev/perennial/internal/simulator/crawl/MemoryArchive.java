package dev.perennial.internal.simulator.crawl;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import java.util.ArrayList;
import java.util.List;

/** Keeps records on the heap. */
final class MemoryArchive implements ArchiveWriter {
    private final List<ByteString> members = new ArrayList<>();

    @Override
    public List<RecordLocation> append(List<Exchange> exchanges) {
        List<RecordLocation> locations = new ArrayList<>();
        for (Exchange exchange : exchanges) {
            locations.add(RecordLocation.newBuilder()
                    .setFile("memory")
                    .setOffset(members.size())
                    .setLength(exchange.getResponseMember().size())
                    .build());
            members.add(exchange.getResponseMember());
        }
        return locations;
    }

    @Override
    public ByteString read(RecordLocation location) {
        return members.get((int) location.getOffset());
    }
}
