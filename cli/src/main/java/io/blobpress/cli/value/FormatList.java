package io.blobpress.cli.value;

import io.blobpress.ProfileBuilder;
import io.blobpress.format.Format;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The value of {@code --from}: what is read beside envelopes. */
public record FormatList(Set<Format> formats, boolean base64) {
  public static final String HELP =
      "plain, gzip, zlib, deflate, length-gzip, mysql, zstd, zip; base64 for Base64 text around"
          + " them; auto for all but plain and deflate.";

  public static FormatList parse(List<String> names) {
    Set<Format> formats = EnumSet.noneOf(Format.class);
    boolean base64 = false;
    for (String spelled : names) {
      String name = spelled.strip();
      if (name.equalsIgnoreCase("auto")) {
        formats.addAll(EnumSet.complementOf(EnumSet.of(Format.PLAIN, Format.DEFLATE)));
        base64 = true;
      } else if (name.equalsIgnoreCase("base64")) {
        base64 = true;
      } else {
        formats.add(
            OptionValues.find(Format.class, name)
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "--from takes auto, base64, %s; not '%s'"
                                .formatted(OptionValues.all(Format.class), name))));
      }
    }
    return new FormatList(formats, base64);
  }

  public void applyTo(ProfileBuilder profile) {
    profile.read(formats.toArray(Format[]::new));
    if (base64) {
      profile.readBase64();
    }
  }
}
