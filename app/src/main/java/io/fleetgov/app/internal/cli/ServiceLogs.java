package io.fleetgov.app.internal.cli;

import io.fleetgov.dataset.internal.DatasetBuilder;
import io.fleetgov.kafka.internal.release.ModelFeed;
import io.fleetgov.stream.internal.StreamGovernor;
import java.util.List;
import org.slf4j.LoggerFactory;

/** For the commands that run services inside them and tell their own story. */
final class ServiceLogs {
  private ServiceLogs() {}

  /** Of the services' news, only the trainer's and the warnings stay. */
  static void quieten() {
    for (Class<?> service : List.of(ModelFeed.class, DatasetBuilder.class, StreamGovernor.class)) {
      if (LoggerFactory.getLogger(service) instanceof ch.qos.logback.classic.Logger logger) {
        logger.setLevel(ch.qos.logback.classic.Level.WARN);
      }
    }
  }
}
