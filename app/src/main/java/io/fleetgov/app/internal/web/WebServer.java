package io.fleetgov.app.internal.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.fleetgov.schemas.internal.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves fixed paths to GET requests, on the JDK's own server. */
public final class WebServer implements AutoCloseable {
  public static final String LOOPBACK = "127.0.0.1";

  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final int THREADS = 8;
  private static final Pattern LOCAL_NAME =
      Pattern.compile("(?i)((.+\\.)?localhost|[0-9.]+|\\[[0-9a-f:.]+])(:\\d+)?");
  private static final String POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

  static {
    // A client that stalls must not hold a thread for good, nor a small reply wait for an ACK.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
    System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
  }

  private final Map<String, Route> routes;
  private final InetAddress host;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  /** {@code flags} are those that choose another address. */
  public WebServer(String host, int port, String flags, Map<String, Route> routes) {
    this.routes = Map.copyOf(routes);
    try {
      this.host = InetAddress.getAllByName(host)[0];
      server = HttpServer.create(new InetSocketAddress(this.host, port), 0);
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on " + host + ":" + port + ": " + e.getMessage() + "; change " + flags, e);
    }
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  /** With a slash at its end. */
  public String url() {
    String address = host.getHostAddress();
    return "http://"
        + (address.contains(":") ? "[" + address + "]" : address)
        + ":"
        + server.getAddress().getPort()
        + "/";
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = replyTo(exchange);
      var headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.type() + "; charset=utf-8");
      headers.set("Cache-Control", "no-store");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Content-Security-Policy", POLICY);
      headers.set("Allow", "GET, HEAD");
      byte[] body =
          exchange.getRequestMethod().equals("HEAD") ? new byte[0] : reply.body().getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private Reply replyTo(HttpExchange exchange) {
    String path = String.valueOf(exchange.getRequestURI().getPath());
    Route route = routes.get(path);
    String asked = exchange.getRequestHeaders().getFirst("Host");
    if (host.isLoopbackAddress() && asked != null && !LOCAL_NAME.matcher(asked).matches()) {
      // Or any web page could read this one, by pointing a name of its own at loopback.
      return Reply.text(403, "on loopback, only localhost and addresses are answered");
    } else if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      return Reply.text(405, "nothing can be changed here");
    } else if (route == null) {
      return Reply.text(404, "no such page");
    }
    try {
      return route.answer(query(exchange.getRequestURI().getRawQuery()));
    } catch (BadInputException e) {
      return Reply.text(400, String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.error("cannot answer {}: {}", path, e.toString());
      return Reply.text(500, "this has failed; the log says why");
    }
  }

  private static Map<String, String> query(@Nullable String raw) {
    Map<String, String> query = new HashMap<>();
    for (String pair : Objects.requireNonNullElse(raw, "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      query.put(
          URLDecoder.decode(parts[0], UTF_8),
          parts.length > 1 ? URLDecoder.decode(parts[1], UTF_8) : "");
    }
    return query;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
