package io.blobpress;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.dictionary.Activation;
import io.blobpress.internal.dictionary.Catalog;
import io.blobpress.internal.dictionary.Export;
import io.blobpress.internal.dictionary.Reservoir;
import io.blobpress.internal.dictionary.Trainer;
import io.blobpress.internal.envelope.Compression;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The dictionaries in the database given to {@link Blobpress.Builder#dictionaries(DataSource)}.
 *
 * <p>Each method that goes to the database commits on a connection of its own, whatever transaction
 * the caller is in, and so needs one free in the pool. It throws {@link DatabaseException} if the
 * database fails, and {@link DictionaryException} if none is set. Nothing here deletes a
 * dictionary.
 */
public final class Dictionaries {
  private interface Call<T> {
    T run() throws SQLException;
  }

  private final Shared shared;
  private final Catalog catalog;
  private final Function<String, Profile> profiles;

  Dictionaries(Shared shared, Function<String, Profile> profiles) {
    this.shared = shared;
    this.catalog = new Catalog(shared.registry());
    this.profiles = profiles;
  }

  /**
   * Trains on some original values, and publishes the result if it beats the profile's present
   * choice on held-out values by enough to repay its own size. The samples are read once, in
   * bounded memory.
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
    Profile target = profiles.apply(profile);
    // A profile that still writes another format can have its dictionary ready for the change.
    Compression own = target.settings().compression();
    Compression zstd =
        own.codec() == Codec.ZSTD ? own : own.with(Codec.ZSTD, Codec.ZSTD.defaultLevel());
    Reservoir reservoir = new Reservoir();
    samples.forEach(reservoir::offer);
    Trainer trainer = new Trainer(shared.envelopes(), zstd);
    long total = Math.max(totalBytes, reservoir.offeredBytes());
    TrainingResult result =
        TrainingResult.of(
            profile, call(() -> catalog.train(profile, trainer, reservoir.samples(), total)));
    target.meter().trained(result);
    return result;
  }

  /** Returns every stored dictionary, newest first. */
  public List<DictionaryInfo> list() {
    Catalog.Listing listing = call(catalog::list);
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
                        .toList()))
        .toList();
  }

  /**
   * Returns the id of a profile's dictionary as this node knows it, without asking the database.
   */
  public Optional<String> activeId(String profile) {
    return Optional.ofNullable(shared.registry().active(profile))
        .map(active -> active.dictionary().id());
  }

  /** Makes a profile write with a stored dictionary, such as an earlier one. */
  public void activate(String profile, String id) {
    if (!id.matches("\\p{XDigit}{8}")) {
      throw new IllegalArgumentException(
          "a dictionary id is eight hex digits; list the dictionaries for their ids");
    }
    choose(profile, id.toLowerCase(Locale.ROOT));
  }

  /** Makes a profile write without a dictionary, until one is trained or activated. */
  public void deactivate(String profile) {
    choose(profile, null);
  }

  /** Picks up other nodes' changes now, without waiting for the refresh interval. */
  public void refresh() {
    call(
        () -> {
          shared.registry().refresh();
          return true;
        });
  }

  /**
   * Writes every dictionary and the profiles' choices to a folder, and returns how many there are.
   * The files hold fragments of real rows, and need the same protection.
   */
  public int exportTo(Path folder) {
    return call(
        () -> {
          Export export = catalog.export();
          export.writeTo(folder);
          return export.dictionaries().size();
        });
  }

  /**
   * Stores those dictionaries of an export that are missing or altered, and returns how many. A
   * profile that has no active dictionary takes the one it had in the export.
   */
  public int importFrom(Path folder) {
    return call(() -> catalog.importAll(Export.fromFolder(folder)));
  }

  private void choose(String profile, @Nullable String id) {
    String name = profiles.apply(profile).name();
    call(
        () -> {
          catalog.activate(name, id);
          return true;
        });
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
