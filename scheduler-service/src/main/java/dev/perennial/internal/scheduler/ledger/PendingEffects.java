package dev.perennial.internal.scheduler.ledger;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.Effects;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What must happen once the next checkpoint is committed. Reads see the rows that are waiting to be written. */
public final class PendingEffects {
    private final Store store;
    private final Map<Key, ByteString> rows = new LinkedHashMap<>();
    private final Map<Key, Optional<ByteString>> prefetched = new HashMap<>();
    private final KnownRows knownRows = new KnownRows();
    private Effects.Builder effects = Effects.newBuilder();

    public PendingEffects(Store store) {
        this.store = store;
    }

    public KnownRows knownRows() {
        return knownRows;
    }

    public Map<Key, ByteString> getAll(Collection<Key> keys) {
        Map<Key, ByteString> found = new HashMap<>();
        List<Key> stored = new ArrayList<>();
        for (Key key : keys) {
            ByteString pending = rows.get(key);
            Optional<ByteString> known = pending == null ? prefetched.get(key) : Optional.of(pending);
            if (known != null) {
                known.ifPresent(value -> found.put(key, value));
            } else if (!knownRows.isSurelyAbsent(key)) {
                knownRows.remembered(key).ifPresentOrElse(value -> found.put(key, value), () -> stored.add(key));
            }
        }
        if (!stored.isEmpty()) {
            Map<Key, ByteString> read = store.getAll(stored);
            read.forEach(knownRows::wasRead);
            found.putAll(read);
        }
        return found;
    }

    /** Reads rows in one go and keeps them until the next checkpoint. */
    public void prefetch(Collection<Key> keys) {
        Map<Key, ByteString> found = getAll(keys);
        keys.forEach(key -> prefetched.put(key, Optional.ofNullable(found.get(key))));
    }

    public Optional<ByteString> get(Key key) {
        return Optional.ofNullable(getAll(List.of(key)).get(key));
    }

    public void put(Key key, ByteString value) {
        rows.put(key, value);
        knownRows.wasWritten(key, value);
    }

    public void dropGroup(Table table, ByteString group) {
        effects.addDrops(drop(table, group));
    }

    public void publish(ChangeEvent event) {
        effects.addEvents(event);
    }

    public void tellOwnerOf(String host, SchedulerMessage.Builder message) {
        effects.addMessages(Effects.Message.newBuilder().setHost(host).setMessage(message));
    }

    public void reject(DeadLetter letter) {
        effects.addDeadLetters(letter);
    }

    public Effects drain() {
        rows.forEach((key, value) -> effects.addPuts(Effects.Row.newBuilder()
                .setTable(key.table().code())
                .setGroup(key.group())
                .setRow(key.row())
                .setValue(value)));
        rows.clear();
        prefetched.clear();
        Effects drained = effects.build();
        effects = Effects.newBuilder();
        return drained;
    }

    public static List<Envelope<?>> messagesOf(Effects effects) {
        List<Envelope<?>> messages = new ArrayList<>();
        effects.getEventsList().forEach(event -> messages.add(new Envelope<>(Topic.CHANGES, event.getUrl(), event)));
        effects.getMessagesList().forEach(sent -> messages.add(Envelope.toOwnerOf(sent.getHost(), sent.getMessage())));
        effects.getDeadLettersList().forEach(letter -> messages.add(new Envelope<>(Topic.DEAD_LETTERS, "", letter)));
        return messages;
    }

    static Effects.Row drop(Table table, ByteString group) {
        return Effects.Row.newBuilder().setTable(table.code()).setGroup(group).build();
    }
}
