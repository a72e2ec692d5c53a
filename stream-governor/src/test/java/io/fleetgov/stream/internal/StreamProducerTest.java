package io.fleetgov.stream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RetriableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class StreamProducerTest {
  /** Kafka's own producer would wait for the answer for ever. */
  @Test
  @Timeout(120)
  void aProducerClosesWithARequestUnanswered() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      Producer<byte[], byte[]> producer = unanswered(silent, "stuck");
      assertThatThrownBy(producer::initTransactions).isInstanceOf(RetriableException.class);

      producer.close();

      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(thread -> thread.getName().endsWith("| stuck"));
    }
  }

  /**
   * Kafka's own producer would throw an IllegalStateException, which Streams does not clean up
   * after.
   */
  @Test
  void anAbortThatFailsIsSilentAndCountsAsFencing() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        Producer<byte[], byte[]> producer = unanswered(silent, "aborting")) {
      producer.abortTransaction();

      assertThatThrownBy(producer::beginTransaction).isInstanceOf(ProducerFencedException.class);
      assertThatThrownBy(producer::commitTransaction).isInstanceOf(ProducerFencedException.class);
    }
  }

  private static Producer<byte[], byte[]> unanswered(ServerSocket silent, String name) {
    return new StreamProducer(
        Map.of(
            "bootstrap.servers",
            "127.0.0.1:" + silent.getLocalPort(),
            "transactional.id",
            name,
            "client.id",
            name,
            "max.block.ms",
            100,
            // Closing also waits this long for the connection's first answer.
            "request.timeout.ms",
            1_000));
  }
}
