package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.BlobpressListener.Outcome;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.ZstdDictionary;
import io.blobpress.internal.dictionary.Registry;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.foreign.FormatReader;
import io.blobpress.internal.foreign.FormatWriter;
import io.blobpress.internal.foreign.Unpacked;
import io.blobpress.internal.text.ForeignText;
import io.blobpress.internal.text.Text;
import java.sql.Connection;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bytes to their stored form and back, by one profile's settings. It throws {@link Fault}. */
final class Pipeline {
  private final Supplier<Registry.@Nullable Active> active;
  private final IntFunction<ZstdDictionary> withoutConnection;
  private final Settings settings;
  private final Envelopes envelopes;
  private final Registry registry;
  private final FormatReader reader;
  private final @Nullable FormatWriter foreignWriter;
  private final ForeignText foreignText;
  private final boolean writesWithDictionary;

  Pipeline(String profile, Settings settings, Shared shared) {
    this.active = shared.registry().watch(profile);
    this.withoutConnection = id -> dictionary(id, null);
    this.settings = settings;
    this.envelopes = shared.envelopes();
    this.registry = shared.registry();
    this.foreignText = new ForeignText(settings.charset() == null ? UTF_8 : settings.charset());
    this.reader =
        new FormatReader(
            envelopes,
            settings.readable(),
            settings.readsBase64(),
            foreignText,
            settings.bindsText());
    this.foreignWriter =
        settings.format() == Format.BLOBPRESS
            ? null
            : new FormatWriter(
                envelopes,
                reader,
                settings.format(),
                settings.compression().level(),
                settings.writesBase64(),
                settings.textColumn());
    this.writesWithDictionary = settings.writesWithDictionary();
  }

  byte[] pack(byte[] original, TextMark mark) {
    if (foreignWriter != null) {
      return foreignWriter.write(original, withoutConnection);
    }
    Registry.Active current = writesWithDictionary ? active.get() : null;
    byte[] envelope =
        envelopes.seal(
            original,
            mark,
            settings.compression(),
            current == null ? null : current.dictionary().zstd());
    return settings.writesBase64() ? Base64.getEncoder().encode(envelope) : envelope;
  }

  /** Why {@link #pack} gave this. */
  Outcome outcome(byte[] original, byte[] stored) {
    if (settings.compression().codec() == Codec.STORED) {
      return Outcome.COMPRESSION_OFF;
    }
    if (foreignWriter != null) {
      return Outcome.COMPRESSED;
    }
    Header header = Header.parse(settings.writesBase64() ? startOfBase64(stored) : stored);
    if (header.codec() == Codec.STORED) {
      return original.length < settings.compression().minSize()
          ? Outcome.TOO_SMALL
          : Outcome.INCOMPRESSIBLE;
    }
    return header.hasDictionary() ? Outcome.COMPRESSED_WITH_DICTIONARY : Outcome.COMPRESSED;
  }

  private static byte[] startOfBase64(byte[] stored) {
    return Base64.getDecoder()
        .decode(Arrays.copyOf(stored, Math.min(stored.length, 2 * Header.MAX_SIZE)));
  }

  /**
   * Removes one layer. A dictionary that is not in memory is sought on {@code connection} first.
   */
  Unpacked unpack(
      byte[] stored, boolean fromTextColumn, @Nullable Supplier<@Nullable Connection> connection) {
    return reader.read(
        stored,
        fromTextColumn,
        connection == null ? withoutConnection : id -> dictionary(id, connection));
  }

  private ZstdDictionary dictionary(int id, @Nullable Supplier<@Nullable Connection> connection) {
    Registry.Active current = active.get();
    if (current != null && current.dictionary().zstd().id() == id) {
      return current.dictionary().zstd();
    }
    return registry.require(
        id, connection == null || registry.isInMemory(id) ? null : connection.get());
  }

  /** The bytes of a text: UTF-8 in an envelope, and the profile's charset in a foreign format. */
  byte[] fromText(String text) {
    return writesExactUtf8() ? Text.toUtf8(text) : foreignText.encode(text);
  }

  /** Like {@link #fromText}, for text that is UTF-8 already. */
  byte[] fromUtf8(byte[] utf8) {
    return writesExactUtf8() || foreignText.isPlainUtf8(utf8, TextMark.FOREIGN)
        ? utf8
        : foreignText.encode(Text.decode(utf8, 0, UTF_8));
  }

  String toText(Unpacked value, boolean fromTextColumn) {
    return foreignText.decode(value.bytes(), mark(value, fromTextColumn));
  }

  byte[] toUtf8(Unpacked value, boolean fromTextColumn) {
    return foreignText.isPlainUtf8(value.bytes(), mark(value, fromTextColumn))
        ? value.bytes()
        : Text.toUtf8(toText(value, fromTextColumn));
  }

  /** How an unpacked value is read as text. */
  TextMark mark(Unpacked value, boolean fromTextColumn) {
    Header header = value.header();
    if (header != null) {
      return header.text();
    }
    return fromTextColumn && value.format() == Format.PLAIN ? TextMark.EXACT : foreignText.mark();
  }

  /** Whether bytes with this mark give the same text as one of this profile's foreign values. */
  boolean readsAlikeAsForeign(byte[] bytes, TextMark mark) {
    return foreignText.readsAlike(
        bytes, mark, settings.storesPlainText() ? TextMark.EXACT : foreignText.mark());
  }

  private boolean writesExactUtf8() {
    return settings.format() == Format.BLOBPRESS || settings.storesPlainText();
  }
}
