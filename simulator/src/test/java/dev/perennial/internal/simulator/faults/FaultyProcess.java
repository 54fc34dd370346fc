package dev.perennial.internal.simulator.faults;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * One process's access to the store, bus, archive and clock. At every write and send it may freeze, or die with any
 * part of the work done.
 */
final class FaultyProcess implements RowStore, MessageSender, ArchiveWriter, InstantSource {
    /** An error, so that the code under test cannot catch its own death. */
    static final class Crash extends Error {
        private static final long serialVersionUID = 1L;

        Crash() {
            super("crash", null, false, false);
        }
    }

    private final DurableWorld world;
    private final long skew;

    FaultyProcess(DurableWorld world) {
        this.world = world;
        // The extremes are where a missing allowance shows.
        skew = world.random.nextBoolean()
                ? world.random.nextInt(2) * DurableWorld.SKEW_MS
                : world.random.nextLong(DurableWorld.SKEW_MS + 1);
    }

    @Override
    public long millis() {
        return world.virtualClock.now() + skew;
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(millis());
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        perform(envelopes, world::publish);
    }

    @Override
    public void write(List<? extends StoreWrite> writes) {
        perform(writes, write -> world.store.write(List.of(write)));
    }

    @Override
    public boolean compareAndSet(RowKey key, ByteString expected, ByteString value) {
        AtomicBoolean set = new AtomicBoolean();
        perform(
                List.of(key),
                row -> set.set(world.store.compareAndSet(
                        row,
                        world.removedSafeguard == RemovedSafeguard.NO_FENCING
                                ? world.store.get(row).orElse(null)
                                : expected,
                        value)));
        return set.get();
    }

    @Override
    public List<RecordLocation> append(List<Exchange> exchanges) {
        List<RecordLocation> locations = new ArrayList<>();
        Map<RecordLocation, ByteString> unsynced = new HashMap<>();
        String file = Long.toHexString(world.random.nextLong());
        for (Exchange exchange : exchanges) {
            RecordLocation location = RecordLocation.newBuilder()
                    .setFile(file)
                    .setOffset(locations.size())
                    .setLength(exchange.getResponseMember().size())
                    .build();
            locations.add(location);
            unsynced.put(location, exchange.getResponseMember());
        }
        perform(locations, location -> world.archive.put(location, unsynced.get(location)));
        return locations;
    }

    @Override
    public ByteString read(RecordLocation location) throws IOException {
        return Optional.ofNullable(world.archive.get(location)).orElseThrow(() -> new IOException("no such record"));
    }

    @Override
    public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        maybeFreeze();
        return world.store.getAll(keys);
    }

    @Override
    public List<StoredRow> scan(RowKey from, int limit) {
        return world.store.scan(from, limit);
    }

    @Override
    public List<StoredRow> scanBack(RowKey from, int limit) {
        return world.store.scanBack(from, limit);
    }

    @Override
    public Optional<ByteString> getSerial(RowKey key) {
        return world.store.getSerial(key);
    }

    @Override
    public void close() {}

    private <T> void perform(List<? extends T> parts, Consumer<T> effect) {
        maybeFreeze();
        if (!world.faults.occurs(FaultInjector.Kind.CRASH)) {
            parts.forEach(effect);
            return;
        }
        for (T part : parts) {
            if (world.random.nextBoolean()) {
                effect.accept(part);
            } else if (world.faults.occurs(FaultInjector.Kind.LATE_WRITE)) {
                // It was on its way, and lands after its sender's successor has started.
                world.virtualClock.after(world.random.nextLong(8_000), () -> effect.accept(part));
            }
        }
        throw new Crash();
    }

    private void maybeFreeze() {
        if (world.frozen < 2 && world.faults.occurs(FaultInjector.Kind.FREEZE)) {
            world.frozen++;
            world.virtualClock.advance(world.random.nextLong(20_000));
            world.frozen--;
        }
    }
}
