package io.fleetgov.app.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.fleetgov.app.Ports;
import io.fleetgov.app.ServiceProcess;
import io.fleetgov.app.ecu.Tools;
import io.fleetgov.producers.internal.mqtt.MqttBroker;
import io.fleetgov.producers.internal.mqtt.TlsFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * A real broker on loopback, with the settings and the ACL of the examples. Its first port takes
 * passwords and its second client certificates, both over TLS.
 */
public final class Mosquitto implements AutoCloseable {
  public static final String PASSWORD = "tr0ub4dor";
  private static final Path EXAMPLES = ServiceProcess.ROOT.resolve("examples");

  public final int port = Ports.free();
  public final int certificatePort = Ports.free();
  public final Path authority;
  public final Path passwordFile;

  private final Path folder;
  private final Path program = Tools.pathOf("mosquitto");
  private Process process;

  /** It also has the users gateway and gateway-2. A setting replaces the example's. */
  public Mosquitto(Path parent, List<String> vehicles, String... settings) throws IOException {
    Tools.require("openssl", "mosquitto_passwd");
    folder = Files.createDirectories(parent.resolve("mosquitto"));
    authority = certificate("ca", List.of());
    certificate(
        "server",
        List.of("-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "subjectAltName=IP:127.0.0.1"));
    passwordFile = Files.writeString(folder.resolve("password"), PASSWORD + "\n");
    Files.write(
        folder.resolve("passwords"),
        Stream.concat(Stream.of("gateway", "gateway-2"), vehicles.stream())
            .map(user -> user + ":" + PASSWORD)
            .toList());
    Tools.run(folder, "mosquitto_passwd", "-U", "passwords");
    String acl = Files.readString(EXAMPLES.resolve("mosquitto.acl"));
    Files.writeString(
        folder.resolve("mosquitto.acl"),
        acl + acl.substring(acl.indexOf("user gateway")).replace("gateway", "gateway-2"));

    String example =
        Files.readString(EXAMPLES.resolve("mosquitto.conf")).replace("/etc/mosquitto/", "");
    List<String> lines = new ArrayList<>();
    lines.add(example.replace("listener 8883", "listener " + port + " 127.0.0.1"));
    Collections.addAll(lines, settings);
    Collections.addAll(
        lines,
        "user " + System.getProperty("user.name"),
        "listener " + certificatePort + " 127.0.0.1",
        "certfile server.pem\nkeyfile server.key\ncafile ca.pem",
        "require_certificate true\nuse_identity_as_username true\nuse_username_as_clientid true");
    Files.write(folder.resolve("mosquitto.conf"), lines);
    start();
  }

  public static String address(int port) {
    return "ssl://127.0.0.1:" + port;
  }

  public MqttBroker broker() {
    return new MqttBroker(address(port), TlsFiles.trusting(authority), null, passwordFile);
  }

  /** For a command or an agent that comes in by this port, which may be a relay's. */
  public List<Object> flags(int through) {
    return List.of(
        "--mqtt", address(through), "--mqtt-ca", authority, "--mqtt-password-file", passwordFile);
  }

  /** The flags with which a user logs in by certificate. */
  public List<Object> certificateFlags(String user) throws IOException {
    Path certificate = certificate(user, List.of("-CA", "ca.pem", "-CAkey", "ca.key"));
    return List.of(
        "--mqtt",
        address(certificatePort),
        "--mqtt-ca",
        authority,
        "--mqtt-cert",
        certificate,
        "--mqtt-key",
        folder.resolve(user + ".key"));
  }

  /** With no further flags, it signs itself. */
  public Path certificate(String name, List<String> flags) throws IOException {
    Tools.run(
        folder,
        "openssl",
        List.of(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ", -1)),
        "-subj",
        "/CN=" + name,
        "-keyout",
        name + ".key",
        "-out",
        name + ".pem",
        flags);
    return folder.resolve(name + ".pem");
  }

  public void start() throws IOException {
    process =
        new ProcessBuilder(program.toString(), "-c", "mosquitto.conf")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("mosquitto.log").toFile())
            .start();
    ServiceProcess.until(
        "Mosquitto",
        () -> {
          assertThat(process.isAlive()).as(log()).isTrue();
          return log().contains(" running");
        });
  }

  /** Since its last start. */
  public String log() throws IOException {
    return Files.readString(folder.resolve("mosquitto.log"), ISO_8859_1);
  }

  public long pid() {
    return process.pid();
  }

  /** Sends SIGKILL. It can be started again. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
