package io.blobpress.cli.value;

import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.Optional;
import java.util.stream.Collectors;
import picocli.CommandLine.TypeConversionException;

/** Formats, codecs and charsets by the names that users type. */
public final class OptionValues {
  private OptionValues() {}

  public static <E extends Enum<E>> Optional<E> find(Class<E> type, String name) {
    return EnumSet.allOf(type).stream()
        .filter(constant -> constant.toString().equalsIgnoreCase(name))
        .findFirst();
  }

  static <E extends Enum<E>> String all(Class<E> type) {
    return EnumSet.allOf(type).stream().map(E::toString).collect(Collectors.joining(", "));
  }

  public static <E extends Enum<E>> E parse(Class<E> type, String name) {
    return find(type, name)
        .orElseThrow(() -> new TypeConversionException("'" + name + "' is none of " + all(type)));
  }

  public static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(
          "'" + name + "' is no charset; usual ones are UTF-8, UTF-16LE and windows-1252");
    }
  }
}
