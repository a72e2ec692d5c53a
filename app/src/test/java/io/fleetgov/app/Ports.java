package io.fleetgov.app;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * Free ports on loopback, which stay free while their server is down: each JVM of the tests has its
 * own, below those that the system hands out.
 */
public final class Ports {
  private static final int PER_JVM = 1_000;
  private static final int FIRST = 10_000 + PER_JVM * (Integer.getInteger("fleetgov.fork", 0) % 20);

  /** Another build on this machine then seldom tries the same. */
  private static final AtomicInteger NEXT =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(PER_JVM));

  private Ports() {}

  public static int free() {
    for (int attempt = 0; attempt < PER_JVM; attempt++) {
      int port = FIRST + NEXT.getAndIncrement() % PER_JVM;
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (BindException taken) {
        // The next may be free.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    throw new AssertionError("none of " + PER_JVM + " ports from " + FIRST + " is free");
  }

  public static List<Integer> free(int count) {
    return IntStream.range(0, count).mapToObj(each -> free()).toList();
  }
}
