package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import io.blobpress.Blobpress;
import io.blobpress.format.Format;

/** The code of docs/interoperability.md. */
final class ForeignFormats {
  private ForeignFormats() {}

  static Blobpress besideOtherPrograms() {
    return Blobpress.builder()
        .profile("invoices", p -> p.read(Format.GZIP).charset(UTF_16LE))
        .profile("carts", p -> p.read(Format.PLAIN, Format.LENGTH_GZIP).readBase64())
        .profile("reports", p -> p.write(Format.MYSQL))
        .build();
  }
}
