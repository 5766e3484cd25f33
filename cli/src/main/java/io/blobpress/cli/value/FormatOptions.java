package io.blobpress.cli.value;

import io.blobpress.ProfileBuilder;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how values are written. */
public final class FormatOptions {
  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "What to write: blobpress (the default), plain, gzip, zlib, deflate, length-gzip, mysql"
              + " or zstd.")
  public Format format = Format.BLOBPRESS;

  @Option(
      names = "--codec",
      paramLabel = "C",
      description =
          "The codec in a blobpress envelope: zstd (the default), phrase, lz4, deflate or stored.")
  @Nullable Codec codec;

  @Option(
      names = "--level",
      paramLabel = "N",
      description = "Higher is smaller and slower: zstd 1-19, lz4 1-17, deflate and gzip 1-9.")
  @Nullable Integer level;

  @Option(names = "--base64", description = "Write the stored form as Base64 text.")
  public boolean base64;

  public boolean usesDictionary() {
    return format == Format.BLOBPRESS
        && (codec == null || codec == Codec.ZSTD || codec == Codec.PHRASE);
  }

  public void applyTo(ProfileBuilder profile) {
    if (base64) {
      profile.writeBase64(format);
    } else {
      profile.write(format);
    }
    if (codec != null) {
      if (format != Format.BLOBPRESS) {
        throw new IllegalArgumentException(
            "--format " + format + " has a codec of its own; leave --codec out");
      }
      profile.codec(codec);
    }
    if (level != null) {
      profile.level(level);
    }
  }
}
