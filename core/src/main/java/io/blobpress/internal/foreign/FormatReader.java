package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.text.ForeignText;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/** Reads envelopes and the formats that one profile enables. */
public final class FormatReader {
  private static final StoredFormat ENVELOPE = Formats.get(Format.BLOBPRESS);

  final Envelopes envelopes;
  final Set<Format> enabled;
  final List<StoredFormat> formats;
  final List<StoredFormat> unsigned;
  final Layers layers;
  final ForeignText text;
  final boolean bindsText;
  private final boolean magicMeansEnvelope;

  /** A profile that {@code bindsText} binds strings, and so is meant for a text column. */
  public FormatReader(
      Envelopes envelopes,
      Set<Format> enabled,
      Layers layers,
      ForeignText text,
      boolean bindsText) {
    this.envelopes = envelopes;
    this.enabled = enabled;
    this.formats = Formats.ALL.values().stream().filter(f -> enabled.contains(f.format)).toList();
    this.unsigned =
        formats.stream().filter(f -> !f.format.hasSignature() && f.format != Format.PLAIN).toList();
    this.layers = layers;
    this.text = text;
    this.bindsText = bindsText;
    // A format with no magic of its own may start with a length that equals the envelope's magic.
    this.magicMeansEnvelope =
        layers.prefix().length == 0
            && formats.stream().allMatch(f -> f.format == Format.PLAIN || !f.magics.isEmpty());
  }

  public Layers layers() {
    return layers;
  }

  /** Removes exactly one layer, with the wrapper and prefix around it. */
  public Unpacked read(
      byte[] stored, boolean fromTextColumn, IntFunction<TrainedModel> dictionaries) {
    ReadContext context = new ReadContext(envelopes, dictionaries);
    return magicMeansEnvelope && Header.hasMagic(stored)
        ? ENVELOPE.unpack(stored, context)
        : new Detection(stored, fromTextColumn, this, context).read();
  }
}
