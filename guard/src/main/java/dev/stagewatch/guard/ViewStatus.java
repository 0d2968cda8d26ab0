package dev.stagewatch.guard;

import java.util.Map;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * A file's status under the path that the job knows. The owner and permission are fetched only on
 * demand, since Hadoop starts a process to learn those of a local file.
 */
final class ViewStatus extends LocatedFileStatus {
  static final String PERMISSION = "permission";
  static final String OWNER = "owner";
  static final String GROUP = "group";
  static final String MODIFIED = "modified";
  private static final long serialVersionUID = 1;

  private final FileStatus source;
  private final String permission;
  private final String owner;
  private final String group;

  ViewStatus(FileStatus source, Path seen, long blockSize, Map<String, String> changed) {
    super(
        source.getLen(),
        source.isDirectory(),
        source.getReplication(),
        blockSize,
        Long.parseLong(changed.getOrDefault(MODIFIED, "" + source.getModificationTime())),
        source.getAccessTime(),
        null,
        null,
        null,
        null,
        seen,
        NONE,
        locationsOf(source));
    this.source = source;
    permission = changed.get(PERMISSION);
    owner = changed.get(OWNER);
    group = changed.get(GROUP);
  }

  private static BlockLocation[] locationsOf(FileStatus source) {
    if (source instanceof LocatedFileStatus) {
      BlockLocation[] known = ((LocatedFileStatus) source).getBlockLocations();
      if (known != null) return known;
    }
    String[] here = {"localhost"};
    return new BlockLocation[] {new BlockLocation(here, here, 0, source.getLen())};
  }

  @Override
  public FsPermission getPermission() {
    if (permission == null) return source.getPermission();
    return new FsPermission(Short.parseShort(permission));
  }

  @Override
  public String getOwner() {
    return owner == null ? source.getOwner() : owner;
  }

  @Override
  public String getGroup() {
    return group == null ? source.getGroup() : group;
  }
}
