<?xml version="1.0" encoding="UTF-8"?>
<!-- Takes NiiVue from its npm package without needing npm. pom.xml runs this, and says where things go. -->
<project name="niivue" default="unpack">
  <property name="niivue.version" value="0.69.0"/>
  <property name="niivue.sha512"
            value="60c8d0bc9803d56d9bec3ba8c64c250b85716eb80878f449e6ac90cd72b18b6bf6301560dbce4ffc2210ca0e3aa030c60c871a3656ddf8c86d3bf79d31b5c990"/>
  <property name="tarball" location="${cache}/niivue-${niivue.version}.tgz"/>
  <property name="address" value="${registry}/@niivue/niivue/-/niivue-${niivue.version}.tgz"/>
  <available property="cached" file="${tarball}"/>
  <condition property="unpacked">
    <and>
      <uptodate srcfile="${ant.file.niivue}" targetfile="${types}/niivue.d.ts"/>
      <available file="${vendor}/niivue.js"/>
    </and>
  </condition>

  <target name="download" unless="cached">
    <mkdir dir="${cache}"/>
    <!-- Under another name until it is whole, since two builds may share the cache. -->
    <tempfile property="part" destdir="${cache}" suffix=".part" deleteonexit="true"/>
    <get src="${address}" dest="${part}" ignoreerrors="true" maxtime="600"/>
    <fail message="NiiVue could not be downloaded with its pinned checksum. Name a mirror with -Dnpm.registry=URL, or save ${address} as ${tarball}.">
      <condition>
        <not>
          <and>
            <available file="${part}"/>
            <checksum file="${part}" algorithm="SHA-512" property="${niivue.sha512}"/>
          </and>
        </not>
      </condition>
    </fail>
    <move file="${part}" tofile="${tarball}"/>
  </target>

  <target name="unpack" depends="download" unless="unpacked">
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
