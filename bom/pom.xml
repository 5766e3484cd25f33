<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: whoever imports this would also get the parent's versions of other libraries. -->
  <groupId>io.blobpress</groupId>
  <artifactId>blobpress-bom</artifactId>
  <version>1.0.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Blobpress BOM</name>
  <description>The versions of all published Blobpress modules.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-formats</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-jdbi-plugin</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-migrations</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-jackson3</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-hibernate</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.blobpress</groupId>
        <artifactId>blobpress-spark</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <!-- So that `mvn spotless:apply` finds the plugin in every module. -->
          <groupId>com.diffplug.spotless</groupId>
          <artifactId>spotless-maven-plugin</artifactId>
          <version>3.11.0</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
