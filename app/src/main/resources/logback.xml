<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <!-- Messages quote users' text, which must not be able to forge a line. -->
      <pattern>%d{HH:mm:ss} %replace(%level ){'INFO ', ''}%replace(%msg){'[\p{Cc}\p{Zl}\p{Zp}]', '?'}%n</pattern>
    </encoder>
  </appender>
  <logger name="io.fleetgov" level="INFO"/>
  <!-- Kafka logs errors that it recovers from. Those that it cannot reach the user as exceptions. -->
  <root level="${FLEETGOV_LOG:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
