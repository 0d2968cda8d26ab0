package dev.stagewatch.guard;

import java.io.IOException;
import java.net.URI;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FsStatus;
import org.apache.hadoop.fs.MultipartUploaderBuilder;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.StorageType;
import org.apache.hadoop.fs.XAttrSetFlag;
import org.apache.hadoop.fs.permission.AclEntry;

/**
 * Takes on a real file system's identity, and refuses the changes that the overlay cannot make. It
 * is no FilterFileSystem, which would pass on whatever a later Hadoop adds.
 */
abstract class RefusingFileSystem extends FileSystem {
  final FileSystem real;
  volatile boolean isClosed;
  private final Trial trial;

  RefusingFileSystem(FileSystem real, Trial trial) {
    this.real = real;
    this.trial = trial;
    setConf(real.getConf());
  }

  private IOException refusal(String call, Path path) {
    return trial.refusal(
        call + " on " + makeQualified(path) + ", which it cannot do on a copy of the file system. "
            + "Leave that step out of the job while it is measured");
  }

  @Override
  public void concat(Path path, Path[] sources) throws IOException {
    throw refusal("concat", path);
  }

  @Override
  public void createSymlink(Path target, Path path, boolean createParent) throws IOException {
    throw refusal("createSymlink", path);
  }

  @Override
  public Path createSnapshot(Path path, String name) throws IOException {
    throw refusal("createSnapshot", path);
  }

  @Override
  public void renameSnapshot(Path path, String name, String newName) throws IOException {
    throw refusal("renameSnapshot", path);
  }

  @Override
  public void deleteSnapshot(Path path, String name) throws IOException {
    throw refusal("deleteSnapshot", path);
  }

  @Override
  public void setAcl(Path path, List<AclEntry> entries) throws IOException {
    throw refusal("setAcl", path);
  }

  @Override
  public void modifyAclEntries(Path path, List<AclEntry> entries) throws IOException {
    throw refusal("modifyAclEntries", path);
  }

  @Override
  public void removeAclEntries(Path path, List<AclEntry> entries) throws IOException {
    throw refusal("removeAclEntries", path);
  }

  @Override
  public void removeDefaultAcl(Path path) throws IOException {
    throw refusal("removeDefaultAcl", path);
  }

  @Override
  public void removeAcl(Path path) throws IOException {
    throw refusal("removeAcl", path);
  }

  @Override
  public void setXAttr(Path path, String name, byte[] value, EnumSet<XAttrSetFlag> flags)
      throws IOException {
    throw refusal("setXAttr", path);
  }

  @Override
  public void removeXAttr(Path path, String name) throws IOException {
    throw refusal("removeXAttr", path);
  }

  @Override
  public void setStoragePolicy(Path path, String policy) throws IOException {
    throw refusal("setStoragePolicy", path);
  }

  @Override
  public void unsetStoragePolicy(Path path) throws IOException {
    throw refusal("unsetStoragePolicy", path);
  }

  @Override
  public void satisfyStoragePolicy(Path path) throws IOException {
    throw refusal("satisfyStoragePolicy", path);
  }

  @Override
  public void setQuota(Path path, long names, long bytes) throws IOException {
    throw refusal("setQuota", path);
  }

  @Override
  public void setQuotaByStorageType(Path path, StorageType type, long bytes) throws IOException {
    throw refusal("setQuotaByStorageType", path);
  }

  @Override
  public MultipartUploaderBuilder<?, ?> createMultipartUploader(Path path) throws IOException {
    throw refusal("createMultipartUploader", path);
  }

  @Override
  public long getDefaultBlockSize(Path path) {
    return real.getDefaultBlockSize(path);
  }

  @Override
  public short getDefaultReplication(Path path) {
    return real.getDefaultReplication(path);
  }

  @Override
  public FsStatus getStatus(Path path) throws IOException {
    return real.getStatus(path);
  }

  @Override
  public void msync() throws IOException {
    real.msync();
  }

  @Override
  public Path makeQualified(Path path) {
    return real.makeQualified(path);
  }

  @Override
  protected void checkPath(Path path) {
    real.makeQualified(path);
  }

  @Override
  public void initialize(URI uri, Configuration conf) {
    // The real one has been.
  }

  @Override
  public URI getUri() {
    return real.getUri();
  }

  @Override
  public String getScheme() {
    return real.getUri().getScheme();
  }

  @Override
  public Path getHomeDirectory() {
    return real.getHomeDirectory();
  }

  @Override
  public Path getWorkingDirectory() {
    return real.getWorkingDirectory();
  }

  @Override
  public void setWorkingDirectory(Path folder) {
    real.setWorkingDirectory(folder);
  }

  /** Hadoop asks these for delegation tokens. */
  @Override
  public FileSystem[] getChildFileSystems() {
    return new FileSystem[] {real};
  }

  @Override
  public String getCanonicalServiceName() {
    return null;
  }

  @Override
  public void close() throws IOException {
    super.close();
    isClosed = true;
    real.close();
  }
}
