package io.blobpress.stream;

import io.blobpress.BlobpressException;
import io.blobpress.SerializationException;
import io.blobpress.internal.Deserialized;
import io.blobpress.internal.Fault;
import io.blobpress.internal.failure.Faults;
import io.blobpress.internal.object.LargeObjectCheck;
import io.blobpress.internal.object.LossPolicy;
import io.blobpress.internal.object.StrictSerializer;
import io.blobpress.internal.object.WriteCheck;
import io.blobpress.serializer.Serializer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.lang.reflect.Type;

/** Objects of one type through a serializer, without ever holding their whole serialized form. */
record ObjectCodec(Serializer serializer, Type type, Label label) {
  private static final int BYTES_READ_BACK = 64 * 1024;

  /** A copy, its bytes and its comparison together take many times the serialized size. */
  private static final int MAX_BYTES_COMPARED =
      (int) Math.min(Runtime.getRuntime().maxMemory() / 128, 64 << 20);

  private static final LossPolicy WARN = new LossPolicy(false);
  private static final LossPolicy REFUSE = new LossPolicy(true);

  void write(Object value, OutputStream out) {
    Recording recording = new Recording(out);
    try {
      serializer.write(value, type, recording);
    } catch (IOException | RuntimeException e) {
      throw cannotWrite(e);
    }
    LossPolicy policy = serializer instanceof StrictSerializer ? REFUSE : WARN;
    try {
      if (recording.complete) {
        new WriteCheck(serializer, type, policy).check(value, recording.start.toByteArray());
      } else {
        readBackStart(recording);
        new LargeObjectCheck(serializer, type, policy, MAX_BYTES_COMPARED)
            .check(value, recording.size);
      }
    } catch (Fault e) {
      throw Faults.toException(e).at(label.location());
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  Object read(ChunkInput in) {
    Object value;
    try (in) {
      value = deserialize(in);
    } catch (IOException | RuntimeException e) {
      in.throwIfFailed();
      throw failure("it is not a %s: %s; read it as bytes to see what it holds", e);
    }
    in.throwIfFailed();
    return value;
  }

  BlobpressException cannotWrite(Exception cause) {
    return failure("cannot serialize %s: %s", cause);
  }

  /**
   * Jackson writes many classes that it cannot read, such as one without a usable constructor, and
   * the start of the content shows that. A cut binary form is not tried: it may state the length of
   * a huge array, which the serializer would allocate.
   */
  private void readBackStart(Recording recording) {
    InputStream start = new ByteArrayInputStream(recording.start.toByteArray());
    Cut cut = new Cut();
    try {
      if (serializer.isText()) {
        deserialize(new SequenceInputStream(start, cut));
      }
    } catch (IOException | RuntimeException e) {
      if (!cut.reached) {
        throw failure("%s is not written, because it could not be read back: %s", e);
      }
    }
  }

  private Object deserialize(InputStream in) throws IOException {
    return Deserialized.require(serializer.read(in, type), type);
  }

  private BlobpressException failure(String message, Exception cause) {
    return new SerializationException(Deserialized.explain(message, type, cause), cause)
        .at(label.location());
  }

  /** Passes everything on, and keeps a copy of the start. */
  private static final class Recording extends OutputStream {
    private final OutputStream out;
    private final ByteArrayOutputStream start = new ByteArrayOutputStream();
    private boolean complete = true;
    private long size;

    Recording(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      size++;
      complete = complete && start.size() < BYTES_READ_BACK;
      if (complete) {
        start.write(value);
      }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      size += length;
      if (complete) {
        int kept = Math.min(length, BYTES_READ_BACK - start.size());
        start.write(bytes, offset, kept);
        complete = kept == length;
      }
    }
  }

  /** Follows the copied start, and records that the serializer asked for more. */
  private static final class Cut extends InputStream {
    private boolean reached;

    @Override
    public int read() throws IOException {
      reached = true;
      throw new IOException("only the start is read back");
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return read();
    }
  }
}
