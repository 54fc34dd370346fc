package dev.perennial.internal.cli.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What Kustomize makes of one directory of deploy/kubernetes. */
public record KubernetesObjects(String directory, List<JsonNode> all) {
    private static final Map<String, KubernetesObjects> RENDERED = new ConcurrentHashMap<>();

    /** A Deployment or StatefulSet. */
    record Workload(JsonNode object) {
        String name() {
            return object.at("/metadata/name").asText();
        }

        Map<String, String> labels() {
            return RepositoryFiles.textsByName(object.at("/spec/template/metadata/labels"));
        }

        String role() {
            return container().at("/args/0").asText();
        }

        JsonNode pod() {
            return object.at("/spec/template/spec");
        }

        JsonNode container() {
            return pod().at("/containers/0");
        }

        int port(String name) {
            return named(container().path("ports"), name).path("containerPort").asInt();
        }
    }

    static KubernetesObjects render(String directory) {
        return RENDERED.computeIfAbsent(directory, unused -> {
            FinishedCommand kustomize = kubectl("kustomize", "deploy/kubernetes/" + directory);

            return new KubernetesObjects(directory, RepositoryFiles.documents(kustomize.output()));
        });
    }

    public static boolean hasKustomize5() {
        return kubectl("version", "--client").out().matches("(?s).*Kustomize Version: v(?![1-4]\\.).*");
    }

    /** Google's kubectl first asks the cluster for its version, whatever the command. This one gets a 404. */
    private static FinishedCommand kubectl(String command, String argument) {
        try (ScriptedServer cluster = new ScriptedServer()) {
            ProcessBuilder kubectl = FinishedCommand.tool("kubectl", command, argument, "--server=" + cluster.url(""));
            kubectl.environment().put("KUBECONFIG", "/dev/null");
            return FinishedCommand.of(kubectl.directory(RepositoryFiles.ROOT.toFile()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode named(JsonNode list, String name) {
        return list.valueStream()
                .filter(item -> item.path("name").asText().equals(name))
                .findAny()
                .orElseThrow(() -> new AssertionError("nothing is named " + name + " in " + list));
    }

    List<JsonNode> ofKind(String kind) {
        return all.stream()
                .filter(object -> object.path("kind").asText().equals(kind))
                .toList();
    }

    JsonNode get(String kind, JsonNode name) {
        return ofKind(kind).stream()
                .filter(object -> object.at("/metadata/name").equals(name))
                .findAny()
                .orElseThrow(() -> new AssertionError(directory + " has no " + kind + " " + name));
    }

    List<Workload> roles() {
        List<Workload> roles = ofKind("Deployment").stream().map(Workload::new).toList();
        assertThat(roles).map(Workload::role).containsExactlyInAnyOrderElementsOf(RepositoryFiles.ROLES);
        return roles;
    }

    List<Workload> workloads() {
        return Stream.concat(roles().stream(), ofKind("StatefulSet").stream().map(Workload::new))
                .toList();
    }

    /** The workloads whose pods have all of these labels. */
    List<Workload> selectedBy(JsonNode labels) {
        return workloads().stream()
                .filter(workload -> workload.labels()
                        .entrySet()
                        .containsAll(RepositoryFiles.textsByName(labels).entrySet()))
                .toList();
    }

    /** The variables that the kubelet would give the container. */
    Map<String, String> environmentOf(Workload workload) {
        Map<String, String> environment = new HashMap<>();
        for (JsonNode source : workload.container().path("envFrom")) {
            environment.putAll(
                    source.has("secretRef")
                            ? secret(source.at("/secretRef/name"))
                            : RepositoryFiles.textsByName(get("ConfigMap", source.at("/configMapRef/name"))
                                    .path("data")));
        }
        for (JsonNode variable : workload.container().path("env")) {
            JsonNode reference = variable.at("/valueFrom/secretKeyRef");
            String value = reference.isMissingNode()
                    ? variable.path("value").asText()
                    : secret(reference.path("name")).get(reference.path("key").asText());
            environment.put(variable.path("name").asText(), requireNonNull(value, reference::toString));
        }
        return environment;
    }

    private Map<String, String> secret(JsonNode name) {
        Map<String, String> data =
                new HashMap<>(RepositoryFiles.textsByName(get("Secret", name).path("data")));
        data.replaceAll((key, value) -> new String(Base64.getMimeDecoder().decode(value), UTF_8));
        return data;
    }

    @Override
    public String toString() {
        return directory;
    }
}
