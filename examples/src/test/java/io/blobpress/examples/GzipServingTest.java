package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.blobpress.Blobpress;
import io.blobpress.format.Format;
import io.blobpress.jdbi.CompressedRepository;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.jdbi.v3.core.Jdbi;

class GzipServingTest {
  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void handle_sendsAGzipRowUntouchedAndDecodesAllElse(TestDatabase db) throws Exception {
    db.execute("CREATE TABLE pages (id BIGINT PRIMARY KEY, body $BINARY)");
    byte[] page = Samples.order(1).getBytes(UTF_8);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    try (Blobpress press =
        Blobpress.builder()
            .profile("pages", p -> p.write(Format.GZIP).read(Format.PLAIN))
            .build()) {
      CompressedRepository<Long, byte[]> pages =
          CompressedRepository.builder(Long.class, byte[].class)
              .table("pages")
              .columns("id", "body")
              .build(Jdbi.create(db.dataSource()), press);
      pages.put(1L, page);
      db.execute("INSERT INTO pages VALUES (2, ?), (3, ?)", page, press.encode(page));
      server.createContext("/", new GzipServing(pages, press, press.profile("pages")));
      server.start();

      HttpResponse<byte[]> gzipped = get(server, "/1", "br, gzip;q=0.5");
      assertThat(gzipped.headers().firstValue("Content-Encoding")).contains("gzip");
      assertThat(gzipped.body()).isEqualTo(db.query("SELECT body FROM pages WHERE id = 1").get(0));
      assertThat(new GZIPInputStream(new ByteArrayInputStream(gzipped.body())))
          .hasBinaryContent(page);
      for (HttpResponse<byte[]> plain :
          List.of(
              get(server, "/1", "gzip;q=0"),
              get(server, "/2", "gzip"),
              get(server, "/3", "gzip"))) {
        assertThat(plain.headers().firstValue("Content-Encoding")).isEmpty();
        assertThat(plain.body()).isEqualTo(page);
      }
      assertThat(get(server, "/4", "gzip").statusCode()).isEqualTo(404);
    } finally {
      server.stop(0);
    }
  }

  private static HttpResponse<byte[]> get(HttpServer server, String path, String encodings)
      throws Exception {
    URI uri =
        new URI(
            "http",
            null,
            server.getAddress().getAddress().getHostAddress(),
            server.getAddress().getPort(),
            path,
            null,
            null);
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(uri).header("Accept-Encoding", encodings).build(),
            HttpResponse.BodyHandlers.ofByteArray());
  }
}
