package io.blobpress.examples;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.UnknownFormatException;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.jdbi.CompressedRepository;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Serves {@code /ID} from a column whose profile writes gzip. A gzip row goes out as it is stored.
 */
record GzipServing(CompressedRepository<Long, byte[]> pages, Blobpress press, Profile profile)
    implements HttpHandler {
  private static final Pattern ACCEPTS_GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      Optional<byte[]> stored =
          path.matches("/\\d{1,18}")
              ? pages.findStored(Long.valueOf(path.substring(1)))
              : Optional.empty();
      if (stored.isEmpty()) {
        exchange.sendResponseHeaders(404, -1);
        return;
      }
      byte[] body = stored.get();
      if (acceptsGzip(exchange) && isGzip(body)) {
        exchange.getResponseHeaders().set("Content-Encoding", "gzip");
      } else {
        body = profile.decode(body);
      }
      exchange.getResponseHeaders().set("Content-Type", "application/json");
      exchange.getResponseHeaders().set("Vary", "Accept-Encoding");
      exchange.sendResponseHeaders(200, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  private static boolean acceptsGzip(HttpExchange exchange) {
    return exchange.getRequestHeaders().getOrDefault("Accept-Encoding", List.of()).stream()
        .anyMatch(ACCEPTS_GZIP.asPredicate());
  }

  private boolean isGzip(byte[] stored) {
    try {
      ValueInfo info = press.inspect(stored);
      return info.format() == Format.GZIP && !info.base64();
    } catch (UnknownFormatException e) {
      return false; // A plain row.
    }
  }
}
