<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.perennial</groupId>
    <artifactId>perennial</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>perennial-archive</artifactId>
  <description>WARC files, the version index and export</description>

  <dependencies>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-store</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.perennial</groupId>
      <artifactId>perennial-content</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fulcrumgenomics</groupId>
      <artifactId>jlibdeflate</artifactId>
    </dependency>
    <dependency>
      <groupId>org.netpreserve</groupId>
      <artifactId>jwarc</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
