<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cruet</groupId>
    <artifactId>cruet-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>cruet-client</artifactId>
  <description>The library's front door</description>

  <properties>
    <module.name>client</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.cruet</groupId>
      <artifactId>cruet-accelerator</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cruet</groupId>
      <artifactId>cruet-pregel-master</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.cruet</groupId>
      <artifactId>cruet-apps</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.cruet</groupId>
      <artifactId>cruet-store-server</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- An OpenCL compiler in the tests' process would replace the JVM's handler of SIGSEGV, and a later
               test would crash. This library of the JDK keeps the JVM's handlers first. -->
          <environmentVariables>
            <LD_PRELOAD>${java.home}/lib/libjsig.so</LD_PRELOAD>
          </environmentVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Tests tagged "heap" measure memory, so they run apart, without JaCoCo's agent. -->
    <profile>
      <id>coverage</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>default-test</id>
                <configuration>
                  <excludedGroups>heap,${tests.excludedTags}</excludedGroups>
                </configuration>
              </execution>
              <execution>
                <id>heap-test</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <groups>heap</groups>
                  <argLine>${tests.jvmOptions}</argLine>
                  <reportNameSuffix>heap</reportNameSuffix>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
