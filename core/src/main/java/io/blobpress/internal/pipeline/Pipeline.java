package io.blobpress.internal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.dictionary.ActiveDictionary;
import io.blobpress.internal.dictionary.AutoTraining;
import io.blobpress.internal.dictionary.Destination;
import io.blobpress.internal.dictionary.Dictionary;
import io.blobpress.internal.dictionary.ProfileDictionary;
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
import java.util.Base64;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Bytes to their stored form and back, by one profile's settings. It throws {@link Fault}. */
public final class Pipeline {
  /**
   * A stored form, and how it came about.
   *
   * @param withheld whether the profile has a dictionary that the row's database may lack
   */
  @SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
  public record Packed(
      byte[] stored, boolean compressed, boolean withDictionary, boolean withheld) {}

  private final ProfileDictionary own;
  private final @Nullable ProfileDictionary ownModel;
  private final IntFunction<TrainedModel> withoutConnection;
  private final Settings settings;
  private final Envelopes envelopes;
  private final Registry registry;
  private final FormatReader reader;
  private final @Nullable FormatWriter foreignWriter;
  private final ForeignText foreignText;
  private final boolean writesWithDictionary;

  public Pipeline(String profile, Settings settings, Resources resources) {
    this.own = resources.registry().profile(profile, Codec.ZSTD);
    this.ownModel =
        settings.compression().codec() == Codec.PHRASE
            ? resources.registry().profile(profile, Codec.PHRASE)
            : null;
    this.withoutConnection = id -> dictionary(id, null);
    this.settings = settings;
    this.envelopes = resources.envelopes();
    this.registry = resources.registry();
    this.foreignText = new ForeignText(settings.charset() == null ? UTF_8 : settings.charset());
    this.reader =
        new FormatReader(
            envelopes, settings.readable(), settings.layers(), foreignText, settings.bindsText());
    this.foreignWriter =
        settings.format() == Format.BLOBPRESS
            ? null
            : new FormatWriter(
                reader,
                settings.format(),
                settings.compression().level(),
                settings.writesBase64(),
                settings.textColumn());
    this.writesWithDictionary = settings.writesWithDictionary();
  }

  public Packed pack(byte[] original, TextMark mark, @Nullable Destination to) {
    if (foreignWriter != null) {
      return new Packed(
          foreignWriter.write(original, withoutConnection),
          settings.format() != Format.PLAIN,
          false,
          false);
    }
    boolean tooSmall = original.length < settings.compression().minSize();
    boolean trained = writesWithDictionary && !tooSmall;
    if (trained && (ownModel == null ? own : ownModel).inUse() != null) {
      registry.guard().prepare(to);
    }
    ActiveDictionary active = trained ? own.active() : null;
    ActiveDictionary activeModel = trained && ownModel != null ? ownModel.active() : null;
    TrainedModel dictionary = allowed(active, to);
    TrainedModel model = allowed(activeModel, to);
    byte[] envelope = envelopes.seal(original, mark, settings.compression(), dictionary, model);
    Header header = Header.parse(envelope);
    return new Packed(
        settings.writesBase64() ? Base64.getEncoder().encode(envelope) : envelope,
        header.codec() != Codec.STORED,
        header.hasDictionary(),
        activeModel != null ? model == null : active != null && dictionary == null);
  }

  private @Nullable TrainedModel allowed(
      @Nullable ActiveDictionary active, @Nullable Destination to) {
    return active != null && registry.guard().allows(active.dictionary(), to)
        ? active.dictionary().model()
        : null;
  }

  /** Shows automatic training a value that was written. */
  public void sample(
      AutoTraining training, byte[] original, byte[] stored, @Nullable Destination to) {
    registry.guard().sample(training, original, stored.length, to);
  }

  /**
   * Removes one layer. A dictionary that is not in memory is sought on {@code connection} first.
   */
  public Unpacked unpack(
      byte[] stored, boolean fromTextColumn, @Nullable Supplier<@Nullable Connection> connection) {
    return reader.read(
        stored,
        fromTextColumn,
        connection == null ? withoutConnection : id -> dictionary(id, connection));
  }

  private TrainedModel dictionary(int id, @Nullable Supplier<@Nullable Connection> connection) {
    ActiveDictionary current = (ownModel == null ? own : ownModel).inUse();
    if (current != null && current.dictionary().model().id() == id) {
      return current.dictionary().model();
    }
    Dictionary known = registry.finder().inMemory(id);
    return (known != null
            ? known
            : registry.finder().require(id, connection == null ? null : connection.get()))
        .model();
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
    return fromTextColumn && value.isStoredAs(Format.PLAIN, false)
        ? TextMark.EXACT
        : foreignText.mark();
  }

  /** Whether bytes with this mark give the same text as one of this profile's foreign values. */
  boolean readsAlikeAsForeign(byte[] bytes, TextMark mark) {
    return foreignText.readsAlike(
        bytes, mark, settings.storesPlainText() ? TextMark.EXACT : foreignText.mark());
  }

  /** Whether text is written as UTF-8, and not in the profile's charset. */
  public boolean writesExactUtf8() {
    return settings.format() == Format.BLOBPRESS || settings.storesPlainText();
  }
}
