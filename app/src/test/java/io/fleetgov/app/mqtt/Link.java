package io.fleetgov.app.mqtt;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** A TCP relay on loopback that counts bytes, and can be cut or go dead in silence. */
public final class Link implements AutoCloseable {
  public enum State {
    UP,
    CUT,
    /** Connections stay open, and nothing moves. */
    SILENT
  }

  public final AtomicLong bytesUp = new AtomicLong();
  public final AtomicLong bytesDown = new AtomicLong();

  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile State state = State.UP;

  public Link(int farPort) throws IOException {
    threads.execute(() -> accept(farPort));
  }

  public int port() {
    return server.getLocalPort();
  }

  public void set(State next) throws IOException {
    state = next;
    if (next == State.CUT) {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
  }

  private void accept(int farPort) {
    try {
      while (!server.isClosed()) {
        Socket near = server.accept();
        threads.execute(() -> serve(near, farPort));
      }
    } catch (IOException closed) {
      // The link's end.
    }
  }

  private void serve(Socket near, int farPort) {
    sockets.add(near);
    try (near;
        Socket far = new Socket(InetAddress.getLoopbackAddress(), farPort)) {
      threads.execute(() -> copy(far, near, bytesDown));
      copy(near, far, bytesUp);
    } catch (IOException nobodyThere) {
      // The near end sees its connection closed.
    } finally {
      sockets.remove(near);
    }
  }

  private void copy(Socket from, Socket to, AtomicLong count) {
    byte[] buffer = new byte[1 << 16];
    try (to) {
      for (int size; (size = from.getInputStream().read(buffer)) >= 0 && state != State.CUT; ) {
        while (state == State.SILENT) {
          Thread.sleep(20);
        }
        count.addAndGet(size);
        to.getOutputStream().write(buffer, 0, size);
      }
    } catch (IOException | InterruptedException ended) {
      // Every connection ends so.
    }
  }

  @Override
  public void close() throws IOException {
    server.close();
    set(State.CUT);
    threads.shutdownNow();
  }
}
