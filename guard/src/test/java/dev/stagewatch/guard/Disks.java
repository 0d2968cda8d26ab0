package dev.stagewatch.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.io.IOUtils;

/** The local disk and an HDFS in this JVM, which all tests share. */
final class Disks {
  static final Configuration CONF = new Configuration();
  private static MiniDFSCluster cluster;

  private Disks() {}

  static FileSystem system(String scheme) throws IOException {
    if (scheme.equals("file")) {
      FileSystem disk = new RawLocalFileSystem();
      disk.initialize(URI.create("file:///"), CONF);
      return disk;
    }
    if (cluster == null) {
      Configuration conf = new Configuration();
      // By default, closing a file often waits 400 ms for the report of its block.
      for (Configuration each : new Configuration[] {conf, CONF}) {
        each.setInt("dfs.replication", 1);
        each.setInt("dfs.client.block.write.locateFollowingBlock.initial.delay.ms", 2);
        each.setInt("dfs.client.block.write.locateFollowingBlock.retries", 15);
      }
      cluster = new MiniDFSCluster.Builder(conf, localFolder().toFile()).build();
    }
    return cluster.getFileSystem();
  }

  static Path newFolder(String scheme) throws IOException {
    String path = scheme.equals("file") ? localFolder().toString() : "/" + UUID.randomUUID();
    Path folder = system(scheme).makeQualified(new Path(path));
    system(scheme).mkdirs(folder);
    return folder;
  }

  private static java.nio.file.Path localFolder() throws IOException {
    return Files.createTempDirectory(Paths.get("target"), "disk").toRealPath();
  }

  static void write(FileSystem system, Path file, String text) throws IOException {
    write(system.create(file, true), text);
  }

  static void write(OutputStream opened, String text) throws IOException {
    try (OutputStream stream = opened) {
      stream.write(text.getBytes(UTF_8));
    }
  }

  static String read(FileSystem system, Path file) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    IOUtils.copyBytes(system.open(file), bytes, 4096, true);
    return bytes.toString("UTF-8");
  }

  /** Each file's text and each folder below the root, by its relative path. */
  static Map<String, String> contents(FileSystem system, Path root) throws IOException {
    Map<String, String> found = new TreeMap<>();
    for (FileStatus entry : system.listStatus(root)) {
      String name = entry.getPath().getName();
      found.put(name, entry.isFile() ? read(system, entry.getPath()) : "/");
      if (entry.isFile()) continue;
      contents(system, entry.getPath()).forEach((rest, text) -> found.put(name + "/" + rest, text));
    }
    return found;
  }
}
