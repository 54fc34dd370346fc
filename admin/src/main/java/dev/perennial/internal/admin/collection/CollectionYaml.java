package dev.perennial.internal.admin.collection;

import com.google.common.base.Strings;
import com.google.common.collect.Maps;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.YamlNodes;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.core.text.PrintableText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.common.NonPrintableStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;

/** Writes and reads a {@link CollectionSpec} as YAML. JSON is YAML too, so this reads the API's form as well. */
public final class CollectionYaml {
    public static final int MAX_BYTES = 3 << 20;

    private static final List<String> KEYS =
            List.of("name", "version", "paused", "labels", "seeds", "settings", "sites");

    private CollectionYaml() {}

    public static String write(CollectionSpec spec) {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("name", spec.name());
        document.put("version", spec.version());
        document.put("paused", spec.paused());
        document.put("labels", spec.labels());
        document.put("seeds", spec.seeds().stream().map(CollectionYaml::written).toList());
        document.put("settings", written(spec.settings()));
        document.put("sites", Maps.transformValues(spec.sites(), CollectionYaml::written));
        return new Dump(DumpSettings.builder()
                        .setDefaultFlowStyle(FlowStyle.BLOCK)
                        .setSplitLines(false)
                        .setIndicatorIndent(2)
                        .setIndentWithIndicator(true)
                        .setNonPrintableStyle(NonPrintableStyle.ESCAPE)
                        .build())
                .dumpToString(document);
    }

    /** {@code source} names the text in errors. */
    public static CollectionSpec read(byte[] text, String source) {
        if (text.length > MAX_BYTES) {
            throw new InputException(source + " is larger than 3 MiB");
        }
        Map<String, Node> keys =
                YamlNodes.mapping(YamlNodes.compose(text, source).orElse(null), source);
        keys.keySet().stream().filter(key -> !KEYS.contains(key)).findFirst().ifPresent(key -> {
            throw new InputException(source + ": '" + PrintableText.of(key, 60) + "' is not one of "
                    + String.join(", ", KEYS) + "; flags go below settings");
        });
        Function<String, Optional<String>> value =
                key -> Optional.ofNullable(keys.get(key)).map(node -> YamlNodes.text(node, source + ": " + key));
        Map<String, Map<String, List<String>>> sites = new LinkedHashMap<>();
        YamlNodes.mapping(keys.get("sites"), source + ": sites")
                .forEach((host, node) ->
                        sites.put(host, settingsOf(node, source + ": " + PrintableText.of(host, 100))));
        Map<String, String> labels = new LinkedHashMap<>();
        YamlNodes.mapping(keys.get("labels"), source + ": labels")
                .forEach((name, node) -> labels.put(name, YamlNodes.text(node, source + ": a label")));
        return new CollectionSpec(
                value.apply("name").orElseThrow(() -> new InputException(source + " has no name")),
                value.apply("version")
                        .map(given -> ValueParsers.ofFlag(
                                source + ": version", given, ValueParsers.integer(0, Integer.MAX_VALUE)))
                        .orElse(null),
                value.apply("paused")
                        .map(given -> ValueParsers.ofFlag(source + ": paused", given, ValueParsers::bool))
                        .orElse(false),
                labels,
                YamlNodes.items(keys.get("seeds")).stream()
                        .map(node -> seedOf(node, source + ": a seed"))
                        .toList(),
                settingsOf(keys.get("settings"), source + ": settings"),
                sites);
    }

    private static Object written(CollectionSpec.Seed seed) {
        if (seed.weight() == null && seed.interval() == null) {
            return seed.url();
        }
        Map<String, String> fields = new LinkedHashMap<>(Map.of("url", seed.url()));
        Optional.ofNullable(seed.weight()).ifPresent(weight -> fields.put("weight", weight));
        Optional.ofNullable(seed.interval()).ifPresent(interval -> fields.put("interval", interval));
        return fields;
    }

    private static Map<String, Object> written(Map<String, List<String>> settings) {
        Map<String, Object> plain = new LinkedHashMap<>();
        settings.forEach(
                (name, values) -> plain.put(name, values.size() == 1 ? values.get(0) : new ArrayList<>(values)));
        return plain;
    }

    private static CollectionSpec.Seed seedOf(Node node, String source) {
        if (!(node instanceof MappingNode)) {
            return new CollectionSpec.Seed(YamlNodes.text(node, source), null, null);
        }
        Map<String, String> fields = new HashMap<>(
                Maps.transformValues(YamlNodes.mapping(node, source), value -> YamlNodes.text(value, source)));
        String url = fields.remove("url");
        CollectionSpec.Seed seed =
                new CollectionSpec.Seed(Strings.nullToEmpty(url), fields.remove("weight"), fields.remove("interval"));
        if (url == null || !fields.isEmpty()) {
            throw new InputException(source + " is a URL, or has the key url and perhaps weight and interval");
        }
        return seed;
    }

    private static Map<String, List<String>> settingsOf(@Nullable Node node, String source) {
        Map<String, List<String>> settings = new LinkedHashMap<>();
        YamlNodes.mapping(node, source)
                .forEach((name, values) -> settings.put(
                        name,
                        YamlNodes.items(values).stream()
                                .map(item -> YamlNodes.text(item, source + ": " + PrintableText.of(name, 60)))
                                .toList()));
        return settings;
    }
}
