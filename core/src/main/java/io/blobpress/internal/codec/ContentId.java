package io.blobpress.internal.codec;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Names a model by its content, so that its id is the same in every database. */
public final class ContentId {
  private ContentId() {}

  /** The first four bytes of the content's SHA-256. */
  public static int of(byte[] content) {
    return HexFormat.fromHexDigits(digest(content), 0, 8);
  }

  /** An id as users see it: eight hex digits. */
  public static String hex(int id) {
    return HexFormat.of().toHexDigits(id);
  }

  /** The content's SHA-256 in hex. */
  public static String digest(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
