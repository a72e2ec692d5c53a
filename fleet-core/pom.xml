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
  <artifactId>fleet-core</artifactId>
  <description>The fleet's rules, with no Kafka: releases, evaluation, summaries and stages</description>

  <dependencies>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>schemas</artifactId>
    </dependency>
  </dependencies>
</project>
