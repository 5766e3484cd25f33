package io.blobpress.spark;

import io.blobpress.Blobpress;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;

/** An export of dictionaries in memory, checked and ready to send. */
final class DictionaryFiles implements Serializable {
  private static final long serialVersionUID = 1L;

  /** No file of an export is larger. */
  private static final int MAX_FILE_SIZE = 16 << 20;

  private interface Folder {
    InputStream open(String name) throws IOException;
  }

  private final String place;
  private final HashMap<String, byte[]> files = new HashMap<>();

  private DictionaryFiles(String place) {
    this.place = place;
  }

  static DictionaryFiles none() {
    return new DictionaryFiles("no place");
  }

  /** From any file system that Spark reads. The folder is named without a key in its URI. */
  static DictionaryFiles inFolder(String folder, Configuration hadoop) {
    Path path = new Path(folder);
    return read(
        "folder " + path.toUri().getPath(),
        name -> path.getFileSystem(hadoop).open(new Path(path, name)));
  }

  static DictionaryFiles inDatabase(Database database) {
    return database.open(
        builder -> builder,
        (press, connections) -> database.hasDictionaries(press) ? exportedBy(press) : none());
  }

  private static DictionaryFiles exportedBy(Blobpress press) {
    try {
      java.nio.file.Path folder = Files.createTempDirectory("blobpress-dictionaries");
      try {
        press.dictionaries().exportTo(folder);
        return read("the database", name -> Files.newInputStream(folder.resolve(name)));
      } finally {
        FileUtil.fullyDelete(folder.toFile());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder for the dictionaries", e);
    }
  }

  /** Keeps the files that the library asks for as it checks the export. */
  private static DictionaryFiles read(String place, Folder folder) {
    DictionaryFiles export = new DictionaryFiles(place);
    Blobpress.builder()
        .dictionariesFromFiles(place, name -> export.keep(name, folder))
        .build()
        .close();
    return export;
  }

  private Optional<byte[]> keep(String name, Folder folder) {
    try (InputStream in = folder.open(name)) {
      byte[] content = in.readNBytes(MAX_FILE_SIZE);
      files.put(name, content);
      return Optional.of(content);
    } catch (FileNotFoundException | NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void addTo(Blobpress.Builder builder) {
    if (!files.isEmpty()) {
      builder.dictionariesFromFiles(place, name -> Optional.ofNullable(files.get(name)));
    }
  }
}
