package dev.perennial.internal.scheduler.checkpoint;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.Effects;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What must happen once the next checkpoint is committed. Reads see the rows that are waiting to be written. */
public final class PendingEffects {
    private final RowStore store;
    private final Map<RowKey, ByteString> rows = new LinkedHashMap<>();
    private final Map<RowKey, Optional<ByteString>> prefetched = new HashMap<>();
    private final UrlIndexCache urlIndexCache = new UrlIndexCache();
    private Effects.Builder effects = Effects.newBuilder();

    public PendingEffects(RowStore store) {
        this.store = store;
    }

    public UrlIndexCache urlIndexCache() {
        return urlIndexCache;
    }

    public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        Map<RowKey, ByteString> found = new HashMap<>();
        List<RowKey> stored = new ArrayList<>();
        for (RowKey key : keys) {
            ByteString pending = rows.get(key);
            Optional<ByteString> cached = pending == null ? prefetched.get(key) : Optional.of(pending);
            if (cached != null) {
                cached.ifPresent(value -> found.put(key, value));
            } else if (!urlIndexCache.isSurelyAbsent(key)) {
                urlIndexCache.cached(key).ifPresentOrElse(value -> found.put(key, value), () -> stored.add(key));
            }
        }
        if (!stored.isEmpty()) {
            Map<RowKey, ByteString> read = store.getAll(stored);
            read.forEach(urlIndexCache::wasRead);
            found.putAll(read);
        }
        return found;
    }

    /** Reads rows in one go and keeps them until the next checkpoint. */
    public void prefetch(Collection<RowKey> keys) {
        Map<RowKey, ByteString> found = getAll(keys);
        keys.forEach(key -> prefetched.put(key, Optional.ofNullable(found.get(key))));
    }

    public Optional<ByteString> get(RowKey key) {
        return Optional.ofNullable(getAll(List.of(key)).get(key));
    }

    public void put(RowKey key, ByteString value) {
        rows.put(key, value);
        urlIndexCache.wasWritten(key, value);
    }

    public void dropGroup(StoreTable table, ByteString group) {
        effects.addDrops(drop(table, group));
    }

    public void publish(ChangeEvent event) {
        effects.addEvents(event);
    }

    public void sendToOwnerOf(String host, SchedulerMessage.Builder message) {
        effects.addMessages(Effects.Message.newBuilder().setHost(host).setMessage(message));
    }

    public void addDeadLetter(DeadLetter letter) {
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

    public static List<MessageEnvelope<?>> messagesOf(Effects effects) {
        List<MessageEnvelope<?>> messages = new ArrayList<>();
        effects.getEventsList()
                .forEach(event -> messages.add(new MessageEnvelope<>(Topic.CHANGES, event.getUrl(), event)));
        effects.getMessagesList()
                .forEach(sent -> messages.add(MessageEnvelope.toOwnerOf(sent.getHost(), sent.getMessage())));
        effects.getDeadLettersList()
                .forEach(letter -> messages.add(new MessageEnvelope<>(Topic.DEAD_LETTERS, "", letter)));
        return messages;
    }

    static Effects.Row drop(StoreTable table, ByteString group) {
        return Effects.Row.newBuilder().setTable(table.code()).setGroup(group).build();
    }
}
