<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perennial</groupId>
    <artifactId>perennial</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>perennial-admin</artifactId>
  <description>Every question and command about a crawl, for the command line and the HTTP API</description>

  <dependencies>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-bus</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-store</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-policy</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-archive</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.java-diff-utils</groupId>
      <artifactId>java-diff-utils</artifactId>
    </dependency>
  </dependencies>
</project>
