package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import java.lang.System.Logger.Level;
import java.util.Collections;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps default schemas apart that all fall back on the tables in the schema {@code blobpress}.
 * Those tables have no column for an owner, so a stream's id carries it: a UUID of version 8 that
 * ends in a hash of the schema's name. Any other id belongs to nobody.
 */
final class Tenant {
  /**
   * For tables that the application chose, by name or by its search path: no stream is withheld.
   */
  static final Tenant UNRESTRICTED = new Tenant(null, "");

  private static final int VERSION_AT = 14;
  private static final int MARK_AT = 24;
  private static final String WAY_OUT =
      "give each tenant tables of its own with BlobpressMigrations.migrate(dataSource, schema), or"
          + " share them on purpose with withSchema(\"blobpress\")";

  /** Not kept in the store, of which an application may create one for each connection. */
  private static final Set<Blobpress> WARNED =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  private final @Nullable Blobpress press;
  private final String mark;

  private Tenant(@Nullable Blobpress press, String mark) {
    this.press = press;
    this.mark = mark;
  }

  /** Operators and tools connect with {@code public}, so that schema owns no stream. */
  static Tenant of(Blobpress press, @Nullable String defaultSchema) {
    return new Tenant(
        press,
        defaultSchema == null || defaultSchema.equalsIgnoreCase("public")
            ? ""
            : UUID.nameUUIDFromBytes(defaultSchema.getBytes(UTF_8)).toString().substring(MARK_AT));
  }

  boolean ownsItsStreams() {
    return !mark.isEmpty();
  }

  String newStreamId() {
    String random = UUID.randomUUID().toString();
    return ownsItsStreams()
        ? random.substring(0, VERSION_AT) + '8' + random.substring(VERSION_AT + 1, MARK_AT) + mark
        : random;
  }

  /** Whether the stream may be this tenant's. Warns once unless it surely is. */
  boolean mayUse(StreamRow row) {
    String id = row.layout().id();
    String owner =
        id.length() > MARK_AT && id.charAt(VERSION_AT) == '8' ? id.substring(MARK_AT) : "";
    if (press == null || owner.equals(mark)) {
      return true;
    }
    if (WARNED.add(press)) {
      System.getLogger("io.blobpress")
          .log(
              Level.WARNING,
              "The streams in the schema blobpress are shared by all default schemas, and one is not"
                  + " known to have been written from this connection's. If tenants must not meet, "
                  + WAY_OUT);
    }
    return owner.isEmpty() || mark.isEmpty();
  }

  /** Returns the row, unless it is another tenant's. */
  StreamRow check(StreamRow row) {
    if (!mayUse(row)) {
      throw new BlobpressException(
              "it was written from another default schema, which shares the tables in the schema blobpress; "
                  + WAY_OUT,
              null)
          .at(row.label().location());
    }
    return row;
  }
}
