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
  <artifactId>lab</artifactId>
  <description>The paper's experiments, and the benchmarks</description>

  <properties>
    <jmh.version>1.37</jmh.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>infra</artifactId>
    </dependency>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>producers</artifactId>
    </dependency>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>stream-governor</artifactId>
    </dependency>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>trainer</artifactId>
    </dependency>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>vector-kernel</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>${jmh.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
