package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** One service of docker-compose.yml. */
record ComposeService(String name, JsonNode definition) {
    /** A named volume, or a file of the repository if the source starts with a dot. */
    record Mount(String source, String target, boolean readOnly) {
        boolean isFile() {
            return source.startsWith(".");
        }
    }

    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+):-}");

    /** By name, given the variables of the shell that runs Compose. */
    static Map<String, ComposeService> all(Map<String, String> shell) {
        String text = VARIABLE.matcher(RepositoryFiles.read("docker-compose.yml"))
                .replaceAll(variable -> "'" + shell.getOrDefault(variable.group(1), "") + "'");
        Map<String, ComposeService> services = new LinkedHashMap<>();
        RepositoryFiles.document(text)
                .path("services")
                .forEachEntry((name, definition) -> services.put(name, new ComposeService(name, definition)));
        return services;
    }

    String image() {
        return definition.path("image").asText();
    }

    List<String> list(String key) {
        return RepositoryFiles.texts(definition.path(key));
    }

    Map<String, String> environment() {
        return RepositoryFiles.textsByName(definition.path("environment"));
    }

    List<String> healthCheck() {
        List<String> test = RepositoryFiles.texts(definition.at("/healthcheck/test"));
        assertThat(test).as("the health check of %s", name).startsWith("CMD");
        return test.subList(1, test.size());
    }

    List<Mount> mounts() {
        return list("volumes").stream()
                .map(volume -> volume.split(":", -1))
                .map(parts -> new Mount(parts[0], parts[1], parts.length > 2 && parts[2].startsWith("ro")))
                .toList();
    }

    long limitMiB() {
        String limit = definition.path("mem_limit").asText();
        return Long.parseLong(limit.replaceFirst("[mg]$", "")) * (limit.endsWith("g") ? 1024 : 1);
    }

    /** From the one variable that sets it, in the way of the role's, Kafka's or Cassandra's image. */
    static long heapMiB(Map<String, String> environment) {
        List<String> sizes = RepositoryFiles.find("(?:-Xmx|MAX_HEAP_SIZE=)(\\d+)[mM]", environment.toString());
        assertThat(sizes).hasSize(1);
        return Long.parseLong(sizes.get(0));
    }

    @Override
    public String toString() {
        return name;
    }
}
