package dev.stagewatch.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Map;
import org.apache.hadoop.fs.AbstractFileSystem;
import org.apache.hadoop.fs.CreateFlag;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobalStorageStatistics;
import org.apache.hadoop.fs.Options.Rename;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GuardedFileSystemTest {
  private FileSystem real;
  private FileSystem view;
  private Path root;
  private Path scratch;
  private Path file;
  private Map<String, String> before;

  private void start(String scheme, String scratchScheme) throws IOException {
    real = scheme.equals("file") ? FileSystem.getLocal(Disks.CONF) : Disks.system(scheme);
    root = Disks.newFolder(scheme);
    scratch = Disks.newFolder(scratchScheme);
    file = new Path(root, "table/part-0");
    Disks.write(real, file, "real");
    before = Disks.contents(real, root);
    view = newView();
  }

  private FileSystem newView(String... passing) {
    return GuardedFileSystem.wrap(real, new Trial(scratch.toString(), passing));
  }

  private void assertRealUnchanged() throws IOException {
    assertEquals(before, Disks.contents(real, root));
  }

  @Test
  void truncatesAndChangesAttributesOnlyInTheView() throws IOException {
    start("hdfs", "hdfs");
    FsPermission permission = real.getFileStatus(file.getParent()).getPermission();
    view.setPermission(file.getParent(), new FsPermission("777"));
    view.setPermission(file.getParent(), new FsPermission("700"));
    view.setOwner(file.getParent(), "ada", null);
    view.truncate(file, 2);

    FileSystem later = newView();
    assertEquals("re", Disks.read(later, file));
    assertEquals(new FsPermission("700"), later.listStatus(root)[0].getPermission());
    assertEquals("ada", later.getFileStatus(file.getParent()).getOwner());
    assertEquals(permission, real.getFileStatus(file.getParent()).getPermission());
    assertRealUnchanged();
  }

  @Test
  void refusesWhatItCannotCopyAndLeavesANote() throws IOException {
    start("hdfs", "hdfs");
    assertThrows(IOException.class, () -> view.setXAttr(file, "user.x", new byte[1]));
    assertTrue(Disks.read(real, new Path(scratch, "refused")).contains("setXAttr on " + file));
    assertEquals(Collections.emptyMap(), real.getXAttrs(file));
  }

  @Test
  void asksScratchNothingForEachRealPath() throws IOException {
    start("file", "hdfs");
    Disks.write(view, new Path(root, "out/part-0"), "new");
    long requests = hdfsReads();
    for (int read = 0; read < 200; read++) view.listStatus(file.getParent());
    // The marks are read again after each second.
    assertTrue(hdfsReads() - requests < 20);
  }

  private static long hdfsReads() {
    return GlobalStorageStatistics.INSTANCE.get("hdfs").getLong("readOps");
  }

  @Test
  void writesAStagingFolderOnlyIfItIsNew() throws IOException {
    start("hdfs", "hdfs");
    Path old = new Path(root, ".sparkStaging/application_1_1/job.jar");
    Path fresh = new Path(root, ".sparkStaging/application_1_2/job.jar");
    Disks.write(real, old, "real");
    Disks.write(view, old, "trial");
    Disks.write(view, fresh, "trial");
    assertEquals("real", Disks.read(real, old));
    assertEquals("trial", Disks.read(real, fresh));
    newView().delete(fresh.getParent(), true);
    assertFalse(real.exists(fresh.getParent()));
  }

  @Test
  void keepsAFolderThatOnlyLooksLikeSparks() throws IOException {
    start("file", "file");
    Path model = new Path(root, "artifacts-123e4567-e89b-12d3-a456-426614174000/model");
    Disks.write(real, model, "real");
    assertTrue(view.delete(model.getParent(), true));
    Disks.write(view, model, "trial");
    assertEquals("real", Disks.read(real, model));
  }

  @Test
  void passesTheNamedLocalFoldersButNoLinkOutOfThem() throws IOException {
    start("file", "file");
    assertSame(real, newView("/"));
    String open = Disks.newFolder("file").toUri().getPath();
    Files.createSymbolicLink(Paths.get(open, "link"), Paths.get(file.getParent().toUri()));
    view = newView(open);
    Disks.write(view, new Path(open, "own"), "trial");
    Disks.write(view, new Path(open, "link/part-0"), "trial");
    assertEquals("trial", Disks.read(real, new Path(open, "own")));
    assertEquals("trial", Disks.read(view, file));
    assertRealUnchanged();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "hdfs"})
  void replacesAFileThroughFileContextWithItsChecksum(String scheme) throws Exception {
    start(scheme, scheme);
    AbstractFileSystem plain = AbstractFileSystem.get(real.getUri(), Disks.CONF);
    FileContext context =
        FileContext.getFileContext(GuardedFileContext.wrap(plain, view, Disks.CONF), Disks.CONF);
    Path draft = new Path(root, "table/draft");
    Disks.write(context.create(draft, EnumSet.of(CreateFlag.CREATE)), "longer than before");
    context.rename(draft, file, Rename.OVERWRITE);
    assertEquals("longer than before", Disks.read(view, file));
    assertEquals(real.getWorkingDirectory(), context.getWorkingDirectory());
    assertRealUnchanged();
  }

  @Test
  void marksAPathThatIsLongerThanAFileName() throws IOException {
    start("hdfs", "file");
    Path deep = new Path(root, String.join("/", Collections.nCopies(30, "a long name")));
    Disks.write(real, deep, "real");
    view.delete(deep, false);
    assertFalse(newView().exists(deep));
    assertTrue(real.exists(deep));
  }

  @Test
  void refusesAMasterThatIsNotNamed() throws IOException {
    start("file", "file");
    Trial trial = new Trial(scratch.toString());
    for (String master : new String[] {"local", "local[*]", "yarn", "spark://ours:7077"}) {
      GuardPlugin.checkMaster(trial, master, "spark://ours:7077");
    }
    assertThrows(
        UncheckedIOException.class,
        () -> GuardPlugin.checkMaster(trial, "spark://theirs:7077", "spark://ours:7077"));
  }
}
