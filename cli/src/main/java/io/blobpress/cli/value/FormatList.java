package io.blobpress.cli.value;

import io.blobpress.ProfileBuilder;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The values of {@code --from} and {@code --prefix}: what is read beside envelopes. */
public record FormatList(Set<Format> formats, Set<Wrapper> wrappers, String prefix) {
  public static final String HELP =
      "auto for gzip, zlib, length-gzip, mysql, qt, zstd, zip, lz4-frame, lz4-stream, snappy-stream,"
          + " bzip2, xz, and base64 around them. Only by name: plain, deflate, zlib-unfinished,"
          + " length-lz4, snappy, brotli, and hex or latin1 around them.";
  public static final String PREFIX_HELP = "Bytes before the compressed data, inside any wrapper.";

  public static FormatList parse(List<String> names, String prefix) {
    if (!prefix.matches("(\\p{XDigit}{2})*")) {
      throw new IllegalArgumentException("--prefix takes pairs of hex digits, such as 0001");
    }
    Set<Format> formats = EnumSet.noneOf(Format.class);
    Set<Wrapper> wrappers = EnumSet.noneOf(Wrapper.class);
    for (String spelled : names) {
      String name = spelled.strip();
      Optional<Wrapper> wrapper = OptionValues.find(Wrapper.class, name);
      if (name.equalsIgnoreCase("auto")) {
        Stream.of(Format.values()).filter(Format::hasSignature).forEach(formats::add);
        wrappers.add(Wrapper.BASE64);
      } else if (wrapper.isPresent()) {
        wrappers.add(wrapper.get());
      } else {
        formats.add(OptionValues.find(Format.class, name).orElseThrow(() -> unknown(name)));
      }
    }
    return new FormatList(formats, wrappers, prefix);
  }

  private static IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException(
        "--from takes auto, %s, %s; not '%s'"
            .formatted(OptionValues.all(Wrapper.class), OptionValues.all(Format.class), name));
  }

  boolean base64() {
    return wrappers.contains(Wrapper.BASE64);
  }

  public void applyTo(ProfileBuilder profile) {
    profile.read(formats);
    wrappers.forEach(profile::readWrapped);
    if (!prefix.isEmpty()) {
      profile.readPrefix(HexFormat.of().parseHex(prefix));
    }
  }
}
