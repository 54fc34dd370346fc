package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Resources;
import io.vertx.core.json.JsonObject;
import io.vertx.json.schema.Draft;
import io.vertx.json.schema.JsonSchema;
import io.vertx.json.schema.JsonSchemaOptions;
import io.vertx.json.schema.OutputFormat;
import io.vertx.json.schema.OutputUnit;
import io.vertx.json.schema.Validator;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.Yaml;

/** Holds answers to openapi.yaml, more strictly than a client should: a field that it does not describe is an error. */
final class OpenApiContract {
    final String text = Resources.toString(Resources.getResource("dev/perennial/console/openapi.yaml"), UTF_8);
    /** Those that have answered with success, as {@link #operations} names them. */
    final Set<String> exercised = new HashSet<>();

    private final JsonObject document =
            new JsonObject(new JsonObject(new Yaml().<Map<String, Object>>load(text)).encode());

    OpenApiContract() throws IOException {
        JsonObject schemas = document.getJsonObject("components").getJsonObject("schemas");
        schemas.fieldNames().stream()
                .map(schemas::getJsonObject)
                .filter(schema -> schema.containsKey("properties"))
                .forEach(schema -> schema.put("additionalProperties", false));
    }

    /** Such as "GET /api/v1/sites/{host}". */
    List<String> operations() {
        JsonObject paths = document.getJsonObject("paths");
        return paths.fieldNames().stream()
                .flatMap(path -> paths.getJsonObject(path).fieldNames().stream()
                        .map(method -> method.toUpperCase(Locale.ROOT) + " " + path))
                .toList();
    }

    void check(String method, String path, int status, String body) {
        String operation = operations().stream()
                .filter(name -> (method + " " + path)
                        .matches(name.replace("{url}", ".+").replaceAll("\\{\\w+}", "[^/]+")))
                .findFirst()
                .orElseThrow(() -> new AssertionError(method + " " + path + " is not described"));
        JsonObject responses = document.getJsonObject("paths")
                .getJsonObject(operation.substring(method.length() + 1))
                .getJsonObject(method.toLowerCase(Locale.ROOT))
                .getJsonObject("responses");
        JsonObject response = status < 400
                ? responses.getJsonObject(String.valueOf(status))
                : document.getJsonObject("components")
                        .getJsonObject("responses")
                        .getJsonObject("Problem");
        assertThat(response)
                .as("the description of status %s of %s", status, operation)
                .isNotNull();
        if (status < 400) {
            exercised.add(operation);
        }
        if (response.containsKey("content")) {
            validate(
                    response.getJsonObject("content")
                            .getJsonObject("application/json")
                            .getJsonObject("schema"),
                    body);
        }
    }

    private void validate(JsonObject schema, String body) {
        JsonObject whole = new JsonObject(schema.copy()
                .put("$defs", document.getJsonObject("components").getJsonObject("schemas"))
                .encode()
                .replace("#/components/schemas/", "#/$defs/"));
        JsonSchemaOptions options = new JsonSchemaOptions()
                .setDraft(Draft.DRAFT202012)
                .setOutputFormat(OutputFormat.Basic)
                .setBaseUri("app://perennial");
        OutputUnit result = Validator.create(JsonSchema.of(whole), options).validate(new JsonObject(body));
        assertThat(result.getValid()).as("%s%n%s", body, result).isTrue();
    }
}
