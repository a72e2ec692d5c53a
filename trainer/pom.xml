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
  <artifactId>trainer</artifactId>
  <description>Training, tuning, judging and releasing models; the only module that links Weka (GPL-3.0)</description>

  <properties>
    <test.forks>2</test.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>dataset-builder</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>nz.ac.waikato.cms.weka</groupId>
      <artifactId>weka-stable</artifactId>
    </dependency>
    <dependency>
      <groupId>nz.ac.waikato.cms.weka</groupId>
      <artifactId>multiLayerPerceptrons</artifactId>
      <!-- Its open version range would bring a second, newer Weka. -->
      <exclusions>
        <exclusion>
          <groupId>nz.ac.waikato.cms.weka</groupId>
          <artifactId>weka-dev</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.google.protobuf</groupId>
      <artifactId>protobuf-java</artifactId>
    </dependency>
    <dependency>
      <groupId>com.microsoft.onnxruntime</groupId>
      <artifactId>onnxruntime</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <!-- The C library, which `ecu export` copies out. -->
        <directory>../ecu</directory>
        <targetPath>io/fleetgov/trainer/internal/ecu</targetPath>
        <excludes>
          <exclude>test/**</exclude>
          <exclude>.clang-format</exclude>
          <exclude>lint</exclude>
          <exclude>README.md</exclude>
        </excludes>
      </resource>
    </resources>
  </build>
</project>
