<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.build.directory}/relaxmap.jar</source>
      <outputDirectory>lib</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>bin</directory>
      <includes>
        <include>relaxmap</include>
      </includes>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/library</directory>
      <outputDirectory>library</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>docs</directory>
    </fileSet>
    <fileSet>
      <includes>
        <include>LICENSE</include>
        <include>*.md</include>
        <include>CITATION.cff</include>
        <!-- The manual points to these. -->
        <include>openapi.yaml</include>
        <include>helm/**</include>
        <include>src/main/resources/application.yaml</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
