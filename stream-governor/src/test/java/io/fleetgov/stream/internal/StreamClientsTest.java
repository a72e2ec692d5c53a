package io.fleetgov.stream.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.RetriableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class StreamClientsTest {
  /** Kafka's own producer would wait for the answer for ever. */
  @Test
  @Timeout(120)
  void aProducerClosesWithARequestUnanswered() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      Producer<byte[], byte[]> producer =
          new StreamClients()
              .getProducer(
                  Map.of(
                      "bootstrap.servers",
                      "127.0.0.1:" + silent.getLocalPort(),
                      "transactional.id",
                      "stuck",
                      "client.id",
                      "stuck",
                      "max.block.ms",
                      100));
      assertThatThrownBy(producer::initTransactions).isInstanceOf(RetriableException.class);

      producer.close();

      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(thread -> thread.getName().endsWith("| stuck"));
    }
  }
}
