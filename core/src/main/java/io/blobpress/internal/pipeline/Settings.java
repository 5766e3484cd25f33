package io.blobpress.internal.pipeline;

import io.blobpress.format.Format;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.dictionary.AutoTraining;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.foreign.Layers;
import io.blobpress.internal.object.DefaultSerializer;
import io.blobpress.internal.object.LossPolicy;
import io.blobpress.internal.object.StrictSerializer;
import io.blobpress.serializer.Serializer;
import java.nio.charset.Charset;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One profile's checked settings.
 *
 * @param compression the codec and level that {@code format} is written with
 * @param ownSerializer null for the default one
 * @param charset the charset of foreign text; null if the profile does not say that it holds text
 */
public record Settings(
    Compression compression,
    @Nullable Serializer ownSerializer,
    LossPolicy lossPolicy,
    Format format,
    boolean writesBase64,
    Set<Format> readable,
    Layers layers,
    @Nullable Charset charset,
    boolean textColumn,
    boolean usesDictionary,
    AutoTraining.@Nullable Policy autoTraining) {

  public Serializer serializer() {
    Serializer chosen = ownSerializer == null ? DefaultSerializer.get() : ownSerializer;
    return lossPolicy.isStrict() ? new StrictSerializer(chosen) : chosen;
  }

  /** Whether new values can be written with a dictionary. */
  boolean writesWithDictionary() {
    return usesDictionary
        && format == Format.BLOBPRESS
        && Codecs.TRAINED.contains(compression.codec());
  }

  /** Whether the stored form is bound as a string. */
  public boolean bindsText() {
    return textColumn || writesBase64;
  }

  /** Whether the column holds the text itself, whose encoding is then the driver's business. */
  boolean storesPlainText() {
    return textColumn && format == Format.PLAIN && !writesBase64;
  }
}
