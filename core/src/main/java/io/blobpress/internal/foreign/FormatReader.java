package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.text.ForeignText;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/** Reads envelopes and the formats that one profile enables. */
public final class FormatReader {
  private final Envelopes envelopes;
  private final ReadRules rules;
  private final boolean magicIsProof;

  /**
   * Creates a reader.
   *
   * @param enabled the formats read, the envelope among them
   * @param bindsText whether the profile binds strings, and so is meant for a text column
   */
  public FormatReader(
      Envelopes envelopes,
      Set<Format> enabled,
      boolean base64,
      ForeignText text,
      boolean bindsText) {
    List<Container> containers =
        Container.all().stream().filter(container -> enabled.contains(container.format())).toList();
    this.envelopes = envelopes;
    this.rules = new ReadRules(enabled, containers, base64, text, bindsText);
    // A length prefix can spell the envelope's magic.
    this.magicIsProof = !enabled.contains(Format.LENGTH_GZIP) && !enabled.contains(Format.MYSQL);
  }

  /** Removes exactly one layer, or Base64 and one layer. */
  public Unpacked read(
      byte[] stored, boolean fromTextColumn, IntFunction<ZstdDictionary> dictionaries) {
    if (magicIsProof && Header.hasMagic(stored)) {
      return EnvelopeContainer.open(stored, envelopes, dictionaries);
    }
    return new Detection(stored, fromTextColumn, rules, new Expansion(envelopes, dictionaries))
        .read();
  }
}
