package io.fleetgov.app.faults;

import io.fleetgov.infra.internal.EmbeddedBroker;
import io.fleetgov.infra.internal.TopicLayout;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.common.requests.RequestHeader;

/** Stands before a broker on loopback, and cuts everyone off at a chosen request of a governor. */
final class Relay implements AutoCloseable {
  private record Cut(ApiKeys request, boolean delivered, Duration outage) {}

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Queue<Cut> planned = new ArrayDeque<>();
  private final int brokerPort;
  private volatile long mendedAtNs = System.nanoTime();

  Relay(int brokerPort) throws IOException {
    this.brokerPort = brokerPort;
    inBackground(this::accept);
  }

  int port() {
    return server.getLocalPort();
  }

  /** Comes after the cuts planned so far. The request gets no answer, even if it is delivered. */
  synchronized void cutAt(ApiKeys request, boolean delivered, Duration outage) {
    planned.add(new Cut(request, delivered, outage));
  }

  /** Returns how many had not come yet. */
  synchronized int cancelCuts() {
    int left = planned.size();
    planned.clear();
    return left;
  }

  private void accept() throws IOException {
    while (!server.isClosed()) {
      Socket client = server.accept();
      inBackground(() -> serve(client));
    }
  }

  private void serve(Socket client) throws IOException {
    sockets.add(client);
    try (client;
        Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort)) {
      client.setTcpNoDelay(true);
      inBackground(
          () -> {
            try (client) {
              broker.getInputStream().transferTo(client.getOutputStream());
            }
          });
      DataInputStream requests = new DataInputStream(client.getInputStream());
      while (System.nanoTime() - mendedAtNs >= 0) {
        byte[] request = new byte[requests.readInt()];
        requests.readFully(request);
        if (passes(RequestHeader.parse(ByteBuffer.wrap(request)))) {
          broker
              .getOutputStream()
              .write(
                  ByteBuffer.allocate(4 + request.length)
                      .putInt(request.length)
                      .put(request)
                      .array());
        }
      }
    } finally {
      sockets.remove(client);
    }
  }

  private synchronized boolean passes(RequestHeader header) throws IOException {
    Cut cut = planned.peek();
    if (cut == null
        || header.apiKey() != cut.request()
        || !header.clientId().startsWith("fleetgov-governor-")) {
      return true;
    }
    planned.remove();
    mendedAtNs = System.nanoTime() + cut.outage().toNanos();
    disconnect();
    return cut.delivered();
  }

  private void disconnect() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private static void inBackground(Step transfer) {
    Thread thread =
        new Thread(
            () -> {
              try {
                transfer.run();
              } catch (IOException closed) {
                // Every connection ends so.
              } catch (Exception e) {
                throw new IllegalStateException(e);
              }
            },
            "relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    server.close();
    disconnect();
  }

  /** A broker that tells its clients to come this way, and soon ends what they leave open. */
  EmbeddedBroker brokerBehind(Path folder, int port) {
    return new EmbeddedBroker(
        folder.resolve("broker"),
        port,
        TopicLayout.DEFAULT,
        Map.of(
            "advertised.listeners", "PLAINTEXT://127.0.0.1:" + port(),
            "group.min.session.timeout.ms", "1000",
            "transaction.abort.timed.out.transaction.cleanup.interval.ms", "500"));
  }
}
