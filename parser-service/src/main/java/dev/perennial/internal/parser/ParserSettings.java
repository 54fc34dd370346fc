package dev.perennial.internal.parser;

import dev.perennial.internal.archive.storage.WarcSettings;
import dev.perennial.internal.content.ContentSettings;
import dev.perennial.internal.core.settings.Setting;
import java.util.List;
import java.util.stream.Stream;

/** The settings that only the parser reads. */
public final class ParserSettings {
    public static final List<Setting<?>> ALL = Stream.concat(ContentSettings.ALL.stream(), WarcSettings.ALL.stream())
            .toList();

    private ParserSettings() {}
}
