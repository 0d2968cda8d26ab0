package dev.stagewatch.reader;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Reads rows on a thread of its own, a few batches ahead of their user. That thread reads the file
 * from start to end, since only the text before a line break tells whether it ends a row.
 */
final class ReadAhead implements AutoCloseable {
  private static final int BATCHES = 4;
  private static final int BATCH_BYTES = 1 << 19;

  /** Roughly what a row or a string takes beside its text. */
  private static final int OBJECT_BYTES = 48;

  private final Rows rows;
  private final ExecutorService thread = Executors.newSingleThreadExecutor(ReadAhead::daemon);
  private final Queue<Future<List<Row>>> batches = new ArrayDeque<>();
  private boolean ended;

  ReadAhead(Rows rows) {
    this.rows = rows;
  }

  /** Returns no rows after the last. Throws whatever reading threw. */
  List<Row> nextBatch() throws IOException {
    while (batches.size() <= BATCHES) {
      batches.add(thread.submit(this::readBatch));
    }
    try {
      return batches.remove().get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for rows");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException fault) {
        throw fault;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) e.getCause();
    }
  }

  private List<Row> readBatch() throws IOException {
    List<Row> batch = new ArrayList<>();
    if (ended) {
      return batch;
    }
    // It stays set if reading throws, so that nothing is read past a fault.
    ended = true;
    for (long bytes = 0; bytes < BATCH_BYTES; ) {
      Row row = rows.next();
      if (row == null) {
        return batch;
      }
      batch.add(row);
      bytes += sizeOf(row);
    }
    ended = false;
    return batch;
  }

  private static long sizeOf(Row row) {
    long bytes = OBJECT_BYTES;
    for (String value : row.values()) {
      bytes += OBJECT_BYTES + (value == null ? 0 : value.length());
    }
    return bytes;
  }

  /** Waits until the rows are left alone, so that their owner may close them. */
  @Override
  public void close() {
    thread.shutdownNow();
    try {
      thread.awaitTermination(Long.MAX_VALUE, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "stagewatch-read-ahead");
    thread.setDaemon(true);
    return thread;
  }
}
