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
  <artifactId>dataset-builder</artifactId>
  <description>Labels to versioned datasets on disk</description>

  <dependencies>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>kafka-io</artifactId>
    </dependency>
    <!-- Apache's Parquet writer without Hadoop. Kafka's clients bring the codecs. -->
    <dependency>
      <groupId>blue.strategic.parquet</groupId>
      <artifactId>parquet-floor</artifactId>
    </dependency>
  </dependencies>
</project>
