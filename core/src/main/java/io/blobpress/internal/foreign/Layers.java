package io.blobpress.internal.foreign;

import static java.util.Objects.requireNonNull;

import io.blobpress.format.Decoder;
import io.blobpress.format.Wrapper;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a profile reads beyond bare formats.
 *
 * @param prefix the bytes that may stand before compressed data, inside any wrapper; may be empty
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Layers(Set<Wrapper> wrappers, byte[] prefix, @Nullable Decoder decoder) {
  public static final Layers NONE = new Layers(Set.of(), new byte[0], null);

  public Layers with(Wrapper wrapper) {
    Set<Wrapper> more = EnumSet.of(wrapper);
    more.addAll(wrappers);
    return new Layers(more, prefix, decoder);
  }

  public Layers withPrefix(byte[] newPrefix) {
    return new Layers(wrappers, newPrefix.clone(), decoder);
  }

  public Layers withDecoder(Decoder newDecoder) {
    return new Layers(wrappers, prefix, requireNonNull(newDecoder, "decoder"));
  }

  /** Returns the value itself, and then whatever these wrappers and this prefix may hide in it. */
  public List<Unwrapped> unwrap(byte[] stored) {
    List<Unwrapped> found = new ArrayList<>();
    add(new Unwrapped(stored, null, false, 0, false, false), found);
    for (Wrapper wrapper : wrappers) {
      add(
          switch (wrapper) {
            case BASE64 -> Base64Text.parse(stored);
            case HEX -> HexText.parse(stored);
            case LATIN1 -> Latin1Text.parse(stored);
          },
          found);
    }
    return found;
  }

  private void add(@Nullable Unwrapped value, List<Unwrapped> found) {
    if (value != null) {
      found.add(value);
      if (prefix.length > 0 && new Cursor(value.bytes(), 0).startsWith(prefix)) {
        found.add(value.without(prefix.length));
      }
    }
  }
}
