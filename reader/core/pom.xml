<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.stagewatch</groupId>
    <artifactId>stagewatch-reader-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>stagewatch-reader</artifactId>
  <description>The rules for reading a file. Knows nothing of NiFi or Spark.</description>

  <properties>
    <!-- Spark images may run Java 17. -->
    <maven.compiler.release>17</maven.compiler.release>
  </properties>

  <dependencies>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.4.0</version>
    </dependency>
    <!-- NiFi and Spark both have it. -->
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.27.1</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
