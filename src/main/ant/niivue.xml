<?xml version="1.0" encoding="UTF-8"?>
<!-- Takes NiiVue from its npm package, through npm's own registry settings. pom.xml runs this, and says where things go. -->
<project name="niivue" default="unpack">
  <property name="niivue.version" value="0.69.0"/>
  <property name="niivue.sha512"
            value="60c8d0bc9803d56d9bec3ba8c64c250b85716eb80878f449e6ac90cd72b18b6bf6301560dbce4ffc2210ca0e3aa030c60c871a3656ddf8c86d3bf79d31b5c990"/>
  <property name="tarball" location="${cache}/niivue-${niivue.version}.tgz"/>
  <available property="cached" file="${tarball}"/>
  <condition property="unpacked">
    <and>
      <uptodate srcfile="${ant.file.niivue}" targetfile="${types}/niivue.d.ts"/>
      <available file="${vendor}/niivue.js"/>
    </and>
  </condition>

  <target name="download" unless="cached">
    <!-- In another folder until it is whole, since two builds may share the cache. -->
    <tempfile property="part" destdir="${cache}" suffix=".part"/>
    <mkdir dir="${part}"/>
    <exec executable="npm" dir="${part}" failifexecutionfails="false" timeout="600000" outputproperty="npm.said">
      <arg line="pack --silent @niivue/niivue@${niivue.version}"/>
    </exec>
    <move file="${part}/niivue-niivue-${niivue.version}.tgz" tofile="${tarball}" failonerror="false" quiet="true"/>
    <delete dir="${part}"/>
    <available property="cached" file="${tarball}"/>
  </target>

  <!-- Everything else works without the viewer, so a machine with only Java and Maven can still build. -->
  <target name="explain" depends="download" unless="cached">
    <echo level="error" message="The console will have no map viewer, as npm could not fetch NiiVue. Install npm, or save the package @niivue/niivue ${niivue.version} as ${tarball}; then run mvn package."/>
  </target>

  <target name="unpack" depends="explain" if="cached" unless="unpacked">
    <checksum file="${tarball}" algorithm="SHA-512" property="${niivue.sha512}" verifyproperty="intact"/>
    <fail unless="${intact}" message="${tarball} does not have the pinned checksum. Delete it, and build again."/>
    <untar src="${tarball}" compression="gzip" dest="${vendor}">
      <patternset includes="package/dist/index.js"/>
      <mergemapper to="niivue.js"/>
    </untar>
    <untar src="${tarball}" compression="gzip" dest="${types}">
      <patternset includes="package/dist/index.d.ts"/>
      <mergemapper to="niivue.d.ts"/>
    </untar>
    <!-- npm dates every file 1985. -->
    <touch file="${vendor}/niivue.js"/>
    <touch file="${types}/niivue.d.ts"/>
  </target>
</project>
