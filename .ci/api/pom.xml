<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.blobpress</groupId>
    <artifactId>blobpress-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>blobpress-api-check</artifactId>
  <packaging>pom</packaging>
  <description>Fails if a program written against the release would not link or compile against today's jars.
    Run it after .ci/build-release and 'mvn package'.</description>

  <properties>
    <root>${project.basedir}/../..</root>
  </properties>

  <build>
    <defaultGoal>japicmp:cmp</defaultGoal>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersions>
            <configurationFile><path>${root}/target/release/core.jar</path></configurationFile>
            <configurationFile><path>${root}/target/release/migrations.jar</path></configurationFile>
            <configurationFile><path>${root}/target/release/jdbi-plugin.jar</path></configurationFile>
          </oldVersions>
          <newVersions>
            <configurationFile><path>${root}/core/target/blobpress-core-${project.version}.jar</path></configurationFile>
            <configurationFile><path>${root}/migrations/target/blobpress-migrations-${project.version}.jar</path></configurationFile>
            <configurationFile><path>${root}/jdbi-plugin/target/blobpress-jdbi-plugin-${project.version}.jar</path></configurationFile>
          </newVersions>
          <parameter>
            <skipPomModules>false</skipPomModules>
            <accessModifier>protected</accessModifier>
            <excludes>
              <exclude>*.internal</exclude>
              <exclude>*.internal.*</exclude>
            </excludes>
            <postAnalysisScript>${project.basedir}/reachable.groovy</postAnalysisScript>
            <onlyModified>true</onlyModified>
            <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
            <ignoreMissingNewVersion>false</ignoreMissingNewVersion>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <!-- The libraries whose types the API extends. -->
  <dependencies>
    <dependency>
      <groupId>org.jdbi</groupId>
      <artifactId>jdbi3-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.flywaydb</groupId>
      <artifactId>flyway-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>
</project>
