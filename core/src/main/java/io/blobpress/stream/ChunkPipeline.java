package io.blobpress.stream;

import io.blobpress.BlobpressException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compresses the chunks of one write on several threads, and hands them on in order on the writing
 * thread, which alone uses the connection.
 *
 * <p>All writes of a store share one allowance of chunks in flight. A write that gets none of it
 * compresses on its own thread, so it never waits for another write.
 */
final class ChunkPipeline implements AutoCloseable {
  /** One connection cannot take more than this many compress, however many cores there are. */
  private static final int MAX_THREADS = 8;

  private final ChunkCodec codec;
  private final Semaphore allowance;
  private final String streamId;
  private final Consumer<Chunk> sink;
  private final Queue<Future<Chunk>> inFlight = new ArrayDeque<>();
  private final ThreadPoolExecutor workers;
  private long nextIndex;

  ChunkPipeline(ChunkCodec codec, Semaphore allowance, String streamId, Consumer<Chunk> sink) {
    this.codec = codec;
    this.allowance = allowance;
    this.streamId = streamId;
    this.sink = sink;
    int threads = threads();
    workers =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            ChunkPipeline::newThread);
    // So that a stalled or abandoned write keeps no thread.
    workers.allowCoreThreadTimeOut(true);
  }

  static Semaphore newAllowance() {
    return new Semaphore(Math.max(8, 2 * threads()));
  }

  /** Takes over a full chunk. */
  void add(byte[] content) {
    while (!inFlight.isEmpty() && inFlight.element().isDone()) {
      passOldest();
    }
    long index = nextIndex++;
    while (!allowance.tryAcquire()) {
      if (inFlight.isEmpty()) {
        sink.accept(codec.seal(streamId, index, content));
        return;
      }
      passOldest();
    }
    try {
      inFlight.add(workers.submit(() -> codec.seal(streamId, index, content)));
    } catch (Throwable e) {
      allowance.release();
      throw e;
    }
  }

  /** Hands on all that is in flight and then the rest, so that a short stream starts no thread. */
  void finish(byte[] rest) {
    Chunk last = rest.length == 0 ? null : codec.seal(streamId, nextIndex++, rest);
    while (!inFlight.isEmpty()) {
      passOldest();
    }
    if (last != null) {
      sink.accept(last);
    }
  }

  /** Drops what is in flight, and waits for the threads, which have one chunk each to finish. */
  @Override
  public void close() {
    inFlight.forEach(chunk -> chunk.cancel(false));
    workers.shutdown();
    try {
      workers.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    allowance.release(inFlight.size());
    inFlight.clear();
  }

  private void passOldest() {
    try {
      sink.accept(inFlight.element().get());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted(e);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
    inFlight.remove();
    allowance.release();
  }

  static BlobpressException interrupted(@Nullable InterruptedException cause) {
    return new BlobpressException(
        "the writing thread was interrupted, so nothing was stored", cause);
  }

  private static int threads() {
    return Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());
  }

  private static Thread newThread(Runnable task) {
    // Inherits no thread-locals: they could hold the writing thread's transaction.
    Thread thread = new Thread(null, task, "blobpress-stream", 0, false);
    thread.setDaemon(true);
    return thread;
  }
}
