package io.blobpress;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.dictionary.Activation;
import io.blobpress.internal.dictionary.Catalog;
import io.blobpress.internal.dictionary.Export;
import io.blobpress.internal.dictionary.Place;
import io.blobpress.internal.dictionary.Registry;
import io.blobpress.internal.dictionary.Removal;
import io.blobpress.internal.dictionary.Reservoir;
import io.blobpress.internal.dictionary.Verdict;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.pipeline.Resources;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The dictionaries in the database given to {@link Blobpress.Builder#dictionaries(DataSource)}.
 *
 * <pre>{@code
 * TrainingResult result = press.dictionaries().train("orders", samples);
 * press.dictionaries().exportTo(folder);
 * }</pre>
 *
 * <p>Each method that goes to the database commits on a connection of its own, whatever transaction
 * the caller is in, and so needs one free in the pool. It throws {@link DatabaseException} if the
 * database fails, and {@link DictionaryException} if none is set or a routing data source leads the
 * caller to another. To be rid of a dictionary, use {@link io.blobpress.column.Retirement}.
 *
 * <p>SQLite has one writer at a time, so there a change fails after five seconds if a transaction
 * stays in its way, the caller's own included.
 */
public final class Dictionaries {
  private interface Call<T> {
    T run() throws SQLException;
  }

  private final Resources resources;
  private final Function<String, Profile> profiles;

  Dictionaries(Resources resources, Function<String, Profile> profiles) {
    this.resources = resources;
    this.profiles = profiles;
  }

  /**
   * Trains on some original values, and publishes the result if it beats the profile's present
   * choice on held-out values by enough to repay its own size. The samples are read once, in
   * bounded memory.
   *
   * <p>A profile with {@link Codec#PHRASE} gets a phrase model if that also beats a zstd dictionary
   * by 10%, and otherwise the dictionary. Give it the samples in the order in which they were
   * written.
   *
   * @throws DictionaryException if the tables for phrase models are needed and were not migrated
   */
  public TrainingResult train(String profile, Iterable<byte[]> samples) {
    return train(profile, samples, 0);
  }

  /**
   * Like {@link #train(String, Iterable)}, for samples that stand for more data.
   *
   * @param totalBytes the original size of all the values that the dictionary will serve
   */
  public TrainingResult train(String profile, Iterable<byte[]> samples, long totalBytes) {
    return train(profile, codecOf(profile), samples, totalBytes, catalog(), Duration.ZERO);
  }

  /**
   * Like {@link #train(String, Iterable, long)}, for samples that were read from {@code origin}. If
   * that is another database than the dictionaries', none of them is used: the result is {@link
   * TrainingResult.Outcome#TOO_FEW_SAMPLES} and says so.
   *
   * @see Blobpress.Builder#dictionariesInSeparateDatabase()
   */
  public TrainingResult train(
      String profile, Iterable<byte[]> samples, long totalBytes, DataSource origin) {
    return train(profile, codecOf(profile), samples, totalBytes, origin);
  }

  /**
   * Like {@link #train(String, Iterable, long, DataSource)}, as if the profile had this codec. Any
   * but {@link Codec#PHRASE} stands for zstd.
   */
  public TrainingResult train(
      String profile, Codec codec, Iterable<byte[]> samples, long totalBytes, DataSource origin) {
    Catalog catalog = catalog();
    return call(() -> catalog.mayLearnFrom(origin))
        ? train(profile, codec, samples, totalBytes, catalog, Duration.ZERO)
        : report(profile, Verdict.fromAnotherDatabase());
  }

  /** Trains on a node's own writes. No node writes with the result until {@code delay} is over. */
  void trainAutomatically(
      String profile,
      List<byte[]> samples,
      long totalBytes,
      @Nullable Place origin,
      Duration delay) {
    Catalog catalog = origin == null ? catalog() : new Catalog(resources.registry(), origin);
    Codec codec = codecOf(profile);
    if (codec == Codec.PHRASE && !call(catalog::keepsModels)) {
      // The profile gets what it can have. The training below then reports what is missing.
      train(profile, Codec.ZSTD, samples, totalBytes, catalog.inBackground(), delay);
    }
    train(profile, codec, samples, totalBytes, catalog.inBackground(), delay);
  }

  private TrainingResult train(
      String profile,
      Codec codec,
      Iterable<byte[]> samples,
      long totalBytes,
      Catalog catalog,
      Duration delay) {
    Profile target = profiles.apply(profile);
    // A profile that still writes another format can have its dictionary ready for the change.
    Compression own = target.settings().compression();
    Compression compression =
        own.with(
            codec == Codec.PHRASE ? codec : Codec.ZSTD,
            Codecs.TRAINED.contains(own.codec()) ? own.level() : Codec.ZSTD.defaultLevel());
    Reservoir reservoir = Reservoir.forTraining();
    samples.forEach(reservoir::offer);
    long total = Math.max(totalBytes, reservoir.offeredBytes());
    return report(
        profile,
        call(
            () ->
                catalog.train(
                    profile, resources.envelopes(), compression, reservoir, total, delay)));
  }

  private Codec codecOf(String profile) {
    return profiles.apply(profile).codec();
  }

  private TrainingResult report(String profile, Verdict verdict) {
    TrainingResult result = TrainingResult.of(profile, verdict);
    profiles.apply(profile).events().trained(result);
    return result;
  }

  /** Returns every stored dictionary and phrase model, newest first. */
  public List<DictionaryInfo> list() {
    Catalog.Listing listing = call(catalog()::list);
    return listing.entries().stream()
        .map(
            entry ->
                new DictionaryInfo(
                    entry.id(),
                    entry.profile(),
                    entry.size(),
                    entry.ratio(),
                    entry.createdAt(),
                    listing.activations().stream()
                        .filter(activation -> activation.id().equals(entry.id()))
                        .map(Activation::profile)
                        .toList(),
                    entry.codec()))
        .toList();
  }

  /**
   * Returns the id of a profile's dictionary as this node knows it, without asking the database.
   * That is its phrase model's, if it has one and writes with that codec.
   */
  public Optional<String> activeId(String profile) {
    return activeId(profile, Codec.PHRASE)
        .filter(model -> codecOf(profile) == Codec.PHRASE)
        .or(() -> activeId(profile, Codec.ZSTD));
  }

  /** Like {@link #activeId(String)}, for one codec's, whichever codec the profile writes with. */
  public Optional<String> activeId(String profile, Codec codec) {
    return Optional.ofNullable(resources.registry().profile(profile, codec).active())
        .filter(active -> active.dictionary().entry().codec() == codec)
        .map(active -> active.dictionary().id());
  }

  /**
   * Asks a connection's database, now and in its open transaction, whether it holds a dictionary.
   * Later writes go by the answer. A long job calls this before it commits, as column jobs do.
   *
   * @param id the id of a dictionary, as {@link Blobpress#inspect} gives it
   * @return true also where dictionaries are on the class path or in a separate database
   * @throws DictionaryException if neither this node nor a database has that dictionary
   */
  public boolean isAvailableOn(Connection connection, String id) {
    int number = HexFormat.fromHexDigits(checkId(id));
    Registry registry = resources.registry();
    return call(
        () -> registry.guard().confirms(registry.finder().require(number, connection), connection));
  }

  /**
   * Makes a profile write with a stored dictionary, such as an earlier one. A zstd dictionary takes
   * the place of a phrase model too. A model is used where the profile has {@link Codec#PHRASE}.
   *
   * @throws IllegalArgumentException if the id is not eight hex digits
   * @throws DictionaryException if no dictionary has that id
   */
  public void activate(String profile, String id) {
    choose(profile, checkId(id));
  }

  /**
   * Returns whether the rows of a table in this schema may use these dictionaries. They may not if
   * the schema has dictionary tables of its own, or is another database. Ask this before writing to
   * a table by its qualified name, as column jobs and the repository do.
   */
  public boolean serves(Connection connection, String schema) {
    return call(() -> resources.registry().guard().serves(connection, schema));
  }

  private static String checkId(String id) {
    if (!id.matches("\\p{XDigit}{8}")) {
      throw new IllegalArgumentException(
          "a dictionary id is eight hex digits; list the dictionaries for their ids");
    }
    return id.toLowerCase(Locale.ROOT);
  }

  /** Makes a profile write without a dictionary, until one is trained or activated. */
  public void deactivate(String profile) {
    choose(profile, null);
  }

  /**
   * Picks up other nodes' changes now, without waiting for the refresh interval.
   *
   * @throws DictionaryException if an active dictionary was altered
   */
  public void refresh() {
    call(
        () -> {
          resources.registry().refresh();
          return true;
        });
  }

  /**
   * Writes every dictionary and the profiles' choices to a folder, and returns how many there are.
   * The files hold fragments of real rows, and need the same protection.
   *
   * @throws DictionaryException if the folder cannot be written, or a dictionary was altered
   */
  public int exportTo(Path folder) {
    return call(
        () -> {
          Export export = catalog().export();
          export.writeTo(folder);
          return export.dictionaries().size();
        });
  }

  /**
   * Stores those dictionaries of an export that are missing or altered, and returns how many. A
   * profile that has no active dictionary takes the one it had in the export.
   *
   * @throws DictionaryException if the export is incomplete or altered, or an id is taken by other
   *     content
   */
  public int importFrom(Path folder) {
    return call(() -> catalog().importAll(Export.fromFolder(folder)));
  }

  /**
   * Does what a {@link io.blobpress.column.Retirement} does, for rows that your own code moves,
   * such as those of a table without a key. It deletes the dictionary only if it finds no row that
   * needs it, whatever {@code moveRows} has done.
   *
   * @param rows the database of the rows, which must be the dictionaries' own
   * @param nodeRefresh the longest {@code dictionaryRefresh} of any node that writes rows
   * @param transactionTimeout how long it waits for open transactions to end before it refuses
   * @param onStep is told of each step as it begins, in a sentence
   * @param moveRows rewrites the rows, once no node writes with the dictionary any more
   * @throws DictionaryException if there is no such dictionary, or it is not sure that no row needs
   *     it
   */
  public void retire(
      String id,
      DataSource rows,
      Duration nodeRefresh,
      Duration transactionTimeout,
      Consumer<String> onStep,
      Runnable moveRows) {
    if (nodeRefresh.toMillis() <= 0) {
      throw new IllegalArgumentException("the nodes' refresh interval must be above 0");
    }
    call(
        () -> {
          new Removal(
                  resources.registry(), checkId(id), rows, nodeRefresh, transactionTimeout, onStep)
              .run(moveRows);
          return true;
        });
  }

  private void choose(String profile, @Nullable String id) {
    String name = profiles.apply(profile).name();
    call(
        () -> {
          catalog().activate(name, id);
          return true;
        });
  }

  private Catalog catalog() {
    return call(() -> Catalog.forCaller(resources.registry()));
  }

  private static <T> T call(Call<T> call) {
    try {
      return call.run();
    } catch (SQLException e) {
      throw new DatabaseException(e);
    } catch (Fault e) {
      throw BlobpressException.of(e);
    }
  }
}
