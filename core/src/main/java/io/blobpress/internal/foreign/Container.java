package io.blobpress.internal.foreign;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One format that has a signature. It keeps no state, and throws {@link Fault}. */
interface Container {
  /** No signature reaches past this many bytes. */
  int SIGNATURE_SIZE = 8;

  Format format();

  Signature signature(byte[] stored);

  /** Returns the content of a value that has the signature, checked to its last byte. */
  Unpacked read(byte[] stored, Expansion expansion);

  /** Returns what the headers of a value that has the signature say. */
  ValueInfo describe(byte[] stored);

  /** Every container. Of two with equally good signatures, the earlier is the more probable. */
  static List<Container> all() {
    return List.of(
        new EnvelopeContainer(),
        new LengthGzip(),
        new Gzip(),
        new ZstdFrames(),
        new Zip(),
        new Mysql(),
        new Zlib());
  }

  /** The containers whose signature a value has, the most probable first. */
  static List<Container> matching(List<Container> containers, byte[] stored) {
    List<Container> matching = new ArrayList<>(0);
    for (Container container : containers) {
      if (container.signature(stored) != Signature.NONE) {
        matching.add(container);
      }
    }
    matching.sort((a, b) -> b.signature(stored).compareTo(a.signature(stored)));
    return matching;
  }

  default Unpacked content(byte[] original) {
    return new Unpacked(original, format(), false, null);
  }

  /** The description of a foreign value; a negative {@code originalSize} is not stated. */
  default ValueInfo info(
      byte[] stored, @Nullable Codec codec, long originalSize, @Nullable String fileName) {
    return new ValueInfo(
        format(),
        false,
        Optional.ofNullable(codec),
        stored.length,
        originalSize < 0 ? OptionalLong.empty() : OptionalLong.of(originalSize),
        Optional.empty(),
        Optional.ofNullable(fileName));
  }
}
