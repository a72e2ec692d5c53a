package io.fleetgov.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.app.internal.monitor.Monitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** Compose and Kubernetes only give commands, flags and variables that fleetgov has. */
class DeploymentFilesTest {
  private static final Path INFRA = ServiceProcess.ROOT.resolve("infra");

  @TempDir Path folder;

  @Test
  void compose() throws IOException {
    List<JsonNode> services =
        documents("compose.yaml")
            .get(0)
            .get("services")
            .valueStream()
            .filter(service -> service.has("command"))
            .toList();

    assertThat(
            services.stream()
                .map(
                    service -> {
                      Map<String, String> environment = new HashMap<>();
                      service
                          .get("environment")
                          .forEachEntry((name, value) -> environment.put(name, value.asText()));
                      return SettingsTest.parse(
                          environment,
                          service.get("command").valueStream().map(JsonNode::asText).toList());
                    }))
        .hasExactlyElementsOfTypes(
            GovernCommand.class,
            CollectCommand.class,
            TrainCommand.class,
            GatewayCommand.class,
            FleetCommand.class,
            DashboardCommand.class);
  }

  @Test
  void kubernetes() throws IOException {
    JsonNode kustomization = documents("kubernetes/kustomization.yaml").get(0);
    Map<String, String> environment =
        kustomization
            .at("/configMapGenerator/0/literals")
            .valueStream()
            .map(literal -> literal.asText().split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    String secret = Files.createFile(folder.resolve("client.properties")).toString();
    List<Object> commands = new ArrayList<>();
    for (JsonNode resource : kustomization.get("resources")) {
      for (JsonNode container :
          documents("kubernetes/" + resource.asText())
              .get(0)
              .at("/spec/template/spec/containers")) {
        List<String> args =
            container
                .get("args")
                .valueStream()
                .map(arg -> arg.asText().replace("/kafka/client.properties", secret))
                .toList();
        commands.add(SettingsTest.parse(environment, args));
        for (JsonNode probe : container.findValues("httpGet")) {
          assertThat(args).containsSequence("--metrics-port", probe.get("port").asText());
          assertThat(new Monitor().routes()).containsKey(probe.get("path").asText());
        }
      }
    }

    assertThat(commands)
        .hasExactlyElementsOfTypes(
            GovernCommand.class,
            CollectCommand.class,
            TrainCommand.class,
            DashboardCommand.class,
            GatewayCommand.class);
  }

  private static List<JsonNode> documents(String name) throws IOException {
    List<JsonNode> documents = new ArrayList<>();
    new Yaml()
        .loadAll(Files.readString(INFRA.resolve(name)))
        .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
    return documents;
  }
}
