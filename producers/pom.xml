<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.fleetgov</groupId>
    <artifactId>fleetgov</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>producers</artifactId>
  <description>Sources of telemetry: the on-board client, the simulated fleet and the MQTT gateway</description>

  <dependencies>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>kafka-io</artifactId>
    </dependency>
    <dependency>
      <groupId>com.hivemq</groupId>
      <artifactId>hivemq-mqtt-client</artifactId>
      <!-- A vehicle that links the on-board client does not get it. -->
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
