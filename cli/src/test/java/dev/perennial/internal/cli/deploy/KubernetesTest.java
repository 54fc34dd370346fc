package dev.perennial.internal.cli.deploy;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.perennial.internal.cli.CommandLines;
import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.deploy.KubernetesObjects.Workload;
import dev.perennial.internal.console.ConsoleConfig;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.backend.BackendConfig;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rendered manifests, checked against the API's types, each other, the Compose file and the product. */
@NeedsTools(ExternalTool.KUBECTL)
class KubernetesTest {
    private static final Map<String, Class<? extends HasMetadata>> MODELS = Map.of(
            "v1 Namespace", Namespace.class,
            "v1 ConfigMap", ConfigMap.class,
            "v1 Secret", Secret.class,
            "v1 Service", Service.class,
            "v1 PersistentVolumeClaim", PersistentVolumeClaim.class,
            "apps/v1 Deployment", Deployment.class,
            "apps/v1 StatefulSet", StatefulSet.class,
            "policy/v1 PodDisruptionBudget", PodDisruptionBudget.class,
            "networking.k8s.io/v1 NetworkPolicy", NetworkPolicy.class,
            "autoscaling/v2 HorizontalPodAutoscaler", HorizontalPodAutoscaler.class);
    private static final ObjectMapper STRICT = strictMapper();
    private static final Map<String, ComposeService> COMPOSE = ComposeService.all(Map.of());

    static Stream<KubernetesObjects> directories() {
        return Stream.of("base", "overlays/development", "overlays/existing-servers")
                .map(KubernetesObjects::render);
    }

    /** The models would otherwise collect unknown fields, and take a number or a truth value for text. */
    private static ObjectMapper strictMapper() {
        ObjectMapper mapper = new ObjectMapper().setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
            @Override
            public Boolean hasAnySetter(Annotated member) {
                return false;
            }
        });
        mapper.coercionConfigFor(LogicalType.Textual)
                .setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail);
        return mapper;
    }

    private static HasMetadata typed(JsonNode object) {
        String type =
                object.path("apiVersion").asText() + " " + object.path("kind").asText();
        return STRICT.convertValue(object, requireNonNull(MODELS.get(type), type));
    }

    @ParameterizedTest
    @MethodSource("directories")
    void everyFieldIsOneThatTheApiHas(KubernetesObjects objects) {
        assertThat(objects.all())
                .map(KubernetesTest::typed)
                .allSatisfy(object -> assertThat(object.getMetadata().getName()).matches("[a-z][a-z0-9-]{0,62}"));
    }

    @ParameterizedTest
    @CsvSource({"livenesProbe: {}, livenesProbe", "'env: [{name: A, value: 1}]', Cannot coerce"})
    void aTypoOrAWrongTypeWouldBeFound(String field, String complaint) {
        JsonNode object = RepositoryFiles.document(
                "{apiVersion: apps/v1, kind: Deployment, spec: {template: {spec: {containers: [{" + field + "}]}}}}");

        assertThatThrownBy(() -> typed(object)).hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @MethodSource("directories")
    void everyReferenceLeadsSomewhere(KubernetesObjects objects) {
        for (Workload workload : objects.workloads()) {
            assertThat(objects.selectedBy(workload.object().at("/spec/selector/matchLabels")))
                    .containsExactly(workload);
            List<String> volumes = new ArrayList<>(
                    workload.object().at("/spec/volumeClaimTemplates").findValuesAsText("name"));
            for (JsonNode volume : workload.pod().path("volumes")) {
                volumes.add(volume.path("name").asText());
                volume.findValues("claimName").forEach(claim -> objects.get("PersistentVolumeClaim", claim));
                if (volume.has("configMap") && !volume.at("/configMap/optional").asBoolean()) {
                    objects.get("ConfigMap", volume.at("/configMap/name"));
                }
            }
            assertThat(workload.container().path("volumeMounts").findValuesAsText("name"))
                    .hasSameElementsAs(volumes);
        }
        for (JsonNode service : objects.ofKind("Service")) {
            JsonNode port = service.at("/spec/ports/0");
            assertThat(objects.selectedBy(service.at("/spec/selector")))
                    .map(workload -> workload.port(port.path("targetPort").asText()))
                    .containsExactly(port.path("port").asInt());
        }
        for (JsonNode policy : objects.ofKind("NetworkPolicy")) {
            assertThat(objects.selectedBy(policy.at("/spec/podSelector/matchLabels")))
                    .isNotEmpty();
        }
        assertThat(objects.ofKind("PodDisruptionBudget"))
                .flatMap(budget -> objects.selectedBy(budget.at("/spec/selector/matchLabels")))
                .containsExactlyInAnyOrderElementsOf(objects.roles());
    }

    @ParameterizedTest
    @MethodSource("directories")
    void theAutoscalerAloneCountsTheFetchers(KubernetesObjects objects) {
        JsonNode autoscaler = objects.ofKind("HorizontalPodAutoscaler").get(0);
        Workload target = new Workload(objects.get("Deployment", autoscaler.at("/spec/scaleTargetRef/name")));

        assertThat(target.role()).isEqualTo("fetcher");
        assertThat(target.object().path("spec").has("replicas")).isFalse();
        assertThat(target.container().at("/resources/requests/cpu").asText()).isNotEmpty();
    }

    @ParameterizedTest
    @MethodSource("directories")
    void everyPodMeetsTheRestrictedStandard(KubernetesObjects objects) {
        assertThat(objects.workloads()).allSatisfy(workload -> {
            assertThat(RepositoryFiles.textsByName(workload.pod().path("securityContext")))
                    .containsEntry("runAsNonRoot", "true");
            assertThat(workload.pod().at("/securityContext/seccompProfile/type").asText())
                    .isEqualTo("RuntimeDefault");
            JsonNode container = workload.container().path("securityContext");
            assertThat(RepositoryFiles.textsByName(container)).containsEntry("allowPrivilegeEscalation", "false");
            assertThat(RepositoryFiles.texts(container.at("/capabilities/drop")))
                    .containsExactly("ALL");
        });
        assertThat(objects.roles()).allSatisfy(role -> {
            JsonNode user = role.pod().path("securityContext");
            assertThat(user.path("runAsUser") + ":" + user.path("fsGroup")).isEqualTo(Dockerfile.instruction("USER"));
            assertThat(role.container().findValues("httpGet")).hasSize(3);
            assertThat(role.container().findValuesAsText("mountPath")).contains("/tmp");
        });
    }

    @ParameterizedTest
    @MethodSource("directories")
    void imagesAndMemoryAreThoseOfCompose(KubernetesObjects objects) {
        assertThat(objects.workloads()).allSatisfy(workload -> {
            ComposeService twin = COMPOSE.get(workload.name().replace("perennial-", ""));
            assertThat(workload.container().path("image").asText()).endsWith(twin.image());
            Quantity limit = new Quantity(
                    workload.container().at("/resources/limits/memory").asText());
            assertThat(limit.getNumericalAmount().longValue() >> 20).isEqualTo(twin.limitMiB());
            assertThat(ComposeService.heapMiB(objects.environmentOf(workload)))
                    .isEqualTo(ComposeService.heapMiB(twin.environment()));
        });
    }

    @ParameterizedTest
    @MethodSource("directories")
    void theProductAcceptsEachRolesArgumentsAndVariables(KubernetesObjects objects, @TempDir Path directory)
            throws IOException {
        for (Workload role : objects.roles()) {
            Map<String, String> environment = new HashMap<>(Dockerfile.environment());
            environment.putAll(objects.environmentOf(role));
            objects.ofKind("Service").forEach(service -> environment.putAll(serviceLinks(service)));
            Path config = Path.of(environment.get("PERENNIAL_CONFIG"));
            Path copy = Files.writeString(directory.resolve("config"), mountedFile(objects, role, config));
            environment.put("PERENNIAL_CONFIG", copy.toString());

            Settings settings = CommandLines.settingsOf(
                    RepositoryFiles.texts(role.container().path("args")), environment);

            ConsoleConfig.from(settings).check(() -> false);
            assertThat(BackendConfig.from(settings).isCluster()).isTrue();
            assertThat(environment).containsEntry("PERENNIAL_MONITOR", "0.0.0.0:" + role.port("monitor"));
        }
    }

    private static String mountedFile(KubernetesObjects objects, Workload role, Path file) {
        JsonNode mount = role.container().findParents("mountPath").stream()
                .filter(candidate ->
                        Path.of(candidate.path("mountPath").asText()).equals(file.getParent()))
                .findAny()
                .orElseThrow();
        JsonNode volume = KubernetesObjects.named(
                role.pod().path("volumes"), mount.path("name").asText());
        return objects.get("ConfigMap", volume.at("/configMap/name"))
                .path("data")
                .required(file.getFileName().toString())
                .asText();
    }

    /** What a pod without {@code enableServiceLinks: false} gets, such as one from {@code kubectl run}. */
    private static Map<String, String> serviceLinks(JsonNode service) {
        String port = service.at("/spec/ports/0/port").asText();
        String prefix = service.at("/metadata/name").asText() + "_";
        return Stream.of(
                        "SERVICE_HOST",
                        "SERVICE_PORT",
                        "SERVICE_PORT_" + service.at("/spec/ports/0/name").asText(),
                        "PORT",
                        "PORT_" + port + "_TCP",
                        "PORT_" + port + "_TCP_PROTO",
                        "PORT_" + port + "_TCP_PORT",
                        "PORT_" + port + "_TCP_ADDR")
                .collect(Collectors.toMap(
                        suffix -> (prefix + suffix).toUpperCase(Locale.ROOT).replace('-', '_'),
                        suffix -> "tcp://127.0.0.1:" + port));
    }

    @ParameterizedTest
    @MethodSource("directories")
    void theNetworkPolicyLetsTheRolesReachTheirServers(KubernetesObjects objects) {
        JsonNode policy = objects.get("NetworkPolicy", STRICT.valueToTree("perennial-roles"));
        Map<String, String> environment = objects.environmentOf(objects.roles().get(0));
        String servers = environment.get("PERENNIAL_KAFKA") + "," + environment.get("PERENNIAL_CASSANDRA");

        assertThat(objects.selectedBy(policy.at("/spec/podSelector/matchLabels")))
                .isEqualTo(objects.roles());
        assertThat(policy.at("/spec/egress").findValuesAsText("port"))
                .contains("53")
                .containsAll(RepositoryFiles.find(":(\\d+)", servers));
    }

    @Test
    void theDevelopmentOverlayDoesNotWaitForThreeServers() {
        KubernetesObjects objects = KubernetesObjects.render("overlays/development");

        assertThat(objects.roles())
                .map(objects::environmentOf)
                .allSatisfy(environment -> assertThat(environment).containsEntry("PERENNIAL_REPLICATION", "1"));
    }
}
