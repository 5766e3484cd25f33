package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.TypeRef;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.stream.StoredStream;
import io.blobpress.stream.StreamStore;
import io.blobpress.stream.StreamUpload;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;

/** Files, exports and large objects in a {@link StreamStore}. */
public final class LargeFiles {
  private LargeFiles() {}

  /** One element of a list that may be too large for a column. */
  public record Reading(long sensor, double value) {}

  /** Stores a file and reads it back. The arguments are a JDBC URL, the file, and its copy. */
  public static void main(String[] args) throws IOException {
    if (args.length != 3) {
      throw new IllegalArgumentException("usage: LargeFiles JDBC_URL FILE COPY");
    }
    try (HikariDataSource dataSource = new HikariDataSource();
        Blobpress press = Blobpress.builder().build()) {
      dataSource.setJdbcUrl(args[0]);
      System.out.println(storeAndCopy(press, dataSource, Path.of(args[1]), Path.of(args[2])));
    }
  }

  static StoredStream storeAndCopy(Blobpress press, DataSource dataSource, Path file, Path copy)
      throws IOException {
    BlobpressMigrations.migrate(dataSource);
    StreamStore streams = StreamStore.create(press, dataSource);

    streams.writer("exports/orders").contentType("text/csv").write(file);

    StoredStream stream = streams.get("exports/orders");
    try (InputStream in = stream.newInputStream()) {
      Files.copy(in, copy);
    }
    return stream;
  }

  static void writeLines(StreamStore streams, Iterable<String> lines) throws IOException {
    streams
        .writer("logs/today")
        .write(
            out -> {
              try (Writer text = new OutputStreamWriter(out, UTF_8)) {
                for (String line : lines) {
                  text.write(line + "\n");
                }
              }
            });
  }

  static void archive(StreamStore streams, Path file) throws IOException {
    try (StreamUpload upload = streams.writer("archive").fileName("orders.zip").begin()) {
      try (ZipOutputStream zip = new ZipOutputStream(upload.output())) {
        zip.putNextEntry(new ZipEntry("orders.csv"));
        Files.copy(file, zip);
      }
      upload.commit();
    }
  }

  static ByteBuffer readEnds(StoredStream stream, OutputStream response) throws IOException {
    try (InputStream range = stream.newInputStream(1000, 4096)) {
      range.transferTo(response);
    }

    ByteBuffer tail = ByteBuffer.allocate(100);
    try (SeekableByteChannel channel = stream.newChannel()) {
      channel.position(Math.max(0, channel.size() - 100)).read(tail);
    }
    return tail.flip();
  }

  static List<Reading> storeAndLoad(StreamStore streams, List<Reading> readings) {
    TypeRef<List<Reading>> type = new TypeRef<>() {};
    streams.writer("readings").writeObject(readings, type);
    List<Reading> loaded = streams.get("readings").readObject(type);
    return loaded;
  }

  static void attach(Jdbi jdbi, StreamStore streams, long id, InputStream body) throws IOException {
    jdbi.useTransaction(
        handle -> {
          StoredStream stored =
              streams.on(handle.getConnection()).writer("invoices/" + id).write(body);
          handle.execute(
              "INSERT INTO invoices (id, bytes) VALUES (?, ?)", id, stored.originalSize());
        });
  }
}
