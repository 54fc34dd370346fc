<?xml version="1.0" encoding="UTF-8"?>
<!-- The class path of BUbiNG. It has no parent, so that no version that Perennial manages reaches it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.perennial</groupId>
  <artifactId>bubing-peer</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>it.unimi.di.law</groupId>
      <artifactId>bubing</artifactId>
      <version>0.9.15</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>umlgraph</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- BUbiNG asks for a range of versions, and does not run on the newest. -->
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>sux4j</artifactId>
      <version>4.2.0</version>
    </dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
