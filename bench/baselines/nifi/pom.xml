<?xml version="1.0" encoding="UTF-8"?>
<!--
  The stock parts of NiFi that the original study's flow needs, and the product's image lacks.
  `mvn package` puts two NARs in target/nars.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.stagewatch</groupId>
  <artifactId>stock-processors</artifactId>
  <version>0.1.0</version>

  <properties>
    <!-- The benchmark gives nifi.version. -->
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <nar.content>${project.build.outputDirectory}</nar.content>
    <nars>${project.build.directory}/nars</nars>
  </properties>

  <!-- What QueryRecord needs. -->
  <dependencies>
    <dependency>
      <groupId>org.apache.nifi</groupId>
      <artifactId>nifi-calcite-utils</artifactId>
      <version>${nifi.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.nifi</groupId>
      <artifactId>nifi-database-utils</artifactId>
      <version>${nifi.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.nifi</groupId>
      <artifactId>nifi-record-path</artifactId>
      <version>${nifi.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <id>bundle-dependencies</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <!-- NiFi and the parent NARs supply these. -->
              <excludeArtifactIds>nifi-api,nifi-record,nifi-utils,slf4j-api</excludeArtifactIds>
              <outputDirectory>${nar.content}/META-INF/bundled-dependencies</outputDirectory>
            </configuration>
          </execution>
          <!-- The whole jar would announce a hundred processors whose libraries are not here. -->
          <execution>
            <id>bundle-standard-processors</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem><groupId>org.apache.nifi</groupId><artifactId>nifi-standard-processors</artifactId><version>${nifi.version}</version></artifactItem>
              </artifactItems>
              <includes>org/**</includes>
              <outputDirectory>${nar.content}</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>readers-and-writers</id>
            <phase>package</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem><groupId>org.apache.nifi</groupId><artifactId>nifi-record-serialization-services-nar</artifactId><version>${nifi.version}</version><type>nar</type></artifactItem>
              </artifactItems>
              <outputDirectory>${nars}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
        <configuration>
          <outputDirectory>${nars}</outputDirectory>
          <archive>
            <manifestEntries>
              <Nar-Group>${project.groupId}</Nar-Group>
              <Nar-Id>${project.artifactId}</Nar-Id>
              <Nar-Version>${project.version}</Nar-Version>
              <Nar-Dependency-Group>org.apache.nifi</Nar-Dependency-Group>
              <Nar-Dependency-Id>nifi-standard-shared-nar</Nar-Dependency-Id>
              <Nar-Dependency-Version>${nifi.version}</Nar-Dependency-Version>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
