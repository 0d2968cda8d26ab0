package dev.stagewatch.nifi;

import dev.stagewatch.reader.RefusedFileException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.apache.nifi.flowfile.FlowFile;
import org.apache.nifi.processor.AbstractProcessor;
import org.apache.nifi.processor.ProcessContext;
import org.apache.nifi.processor.ProcessSession;
import org.apache.nifi.processor.Relationship;

/**
 * Works on one file at a time, and routes every fault to failure with its message. NiFi's default
 * would roll back and try again for ever, and count the rows each time.
 */
abstract class FileProcessor extends AbstractProcessor {
  static final Relationship SUCCESS = new Relationship.Builder().name("success").build();
  static final Relationship FAILURE =
      new Relationship.Builder()
          .name("failure")
          .description("The attribute " + Attributes.MESSAGE + " says why.")
          .build();

  /** Returns the FlowFile's newest version, having left no stream open. */
  abstract FlowFile process(FlowFile file, ProcessContext context, ProcessSession session)
      throws IOException;

  @Override
  public Set<Relationship> getRelationships() {
    return Set.of(SUCCESS, FAILURE);
  }

  @Override
  public final void onTrigger(ProcessContext context, ProcessSession session) {
    FlowFile file = session.get();
    if (file == null) {
      return;
    }
    try {
      session.transfer(process(file, context, session), SUCCESS);
    } catch (IOException | RuntimeException e) {
      session.transfer(session.putAllAttributes(file, describe(file, e)), FAILURE);
    }
  }

  private Map<String, String> describe(FlowFile file, Exception fault) {
    // NiFi wraps what a stream's callback throws.
    Throwable cause = fault;
    while (!(cause instanceof IOException) && cause.getCause() != null) {
      cause = cause.getCause();
    }
    if (cause instanceof RefusedFileException refusal) {
      return refuse(refusal.reason().name(), refusal.getMessage());
    }
    String name = file.getAttribute(Attributes.FILE_NAME);
    if (cause instanceof NoSuchFileException gone && isSource(file, gone)) {
      return refuse(
          "SOURCE_CHANGED", "NiFi cannot find " + name + "; was it removed during ingest?");
    }
    if (cause instanceof AccessDeniedException denied && isSource(file, denied)) {
      return refuse(
          "SOURCE_UNREADABLE", "NiFi's user may not read " + name + "; make it readable to all");
    }
    getLogger().error("Failed on {}", name, fault);
    return Map.of(Attributes.MESSAGE, name + ": " + cause);
  }

  /** The same faults on NiFi's own disk are not the user's. */
  private static boolean isSource(FlowFile file, FileSystemException fault) {
    return Path.of(file.getAttribute(Attributes.SOURCE_PATH)).toString().equals(fault.getFile());
  }

  private Map<String, String> refuse(String reason, String message) {
    getLogger().warn("Refused: {}", message);
    return Map.of(Attributes.REASON, reason, Attributes.MESSAGE, message);
  }
}
