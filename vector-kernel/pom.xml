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
  <artifactId>vector-kernel</artifactId>
  <description>The air path on jdk.incubator.vector</description>

  <properties>
    <compile.modules>jdk.incubator.vector</compile.modules>
    <!-- javac 17 always warns of an incubator module. .ci/run fails on any other warning. -->
    <compile.failOnWarning>false</compile.failOnWarning>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.fleetgov</groupId>
      <artifactId>governor-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <id>narrow-vectors</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.jvm} -XX:MaxVectorSize=16</argLine>
              <reportNameSuffix>two-lanes</reportNameSuffix>
              <test>VectorKernelTest</test>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
