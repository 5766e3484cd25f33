package io.blobpress.internal.dictionary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedCodec;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.text.ForeignText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Dictionaries as files: each as {@code ID.zdict}, which the zstd tool can use, and their records
 * in {@code dictionaries.properties}, which a class path needs since it cannot be listed.
 *
 * @param active the id of the dictionary that each profile writes with
 */
public record Export(List<Dictionary> dictionaries, Map<String, String> active, String source) {
  private static final String INDEX = "dictionaries.properties";
  private static final Pattern DIGEST_KEY = Pattern.compile("([0-9a-f]{8})\\.sha256");
  private static final TrainedCodec KIND = Codecs.trained(Codec.ZSTD);
  private static final String ACTIVE_KEY = "active.";
  private static final int MAX_FILE_SIZE = 16 * 1024 * 1024;

  private interface Opener {
    InputStream open(String name) throws IOException;
  }

  public static Export fromFolder(Path folder) {
    return read("folder " + folder, name -> Files.newInputStream(folder.resolve(name)));
  }

  public static Export fromClasspath(ClassLoader loader, String folder) {
    String prefix = folder.replaceAll("^/+|/+$", "");
    return read(
        "class path folder " + prefix,
        name -> {
          InputStream in =
              loader.getResourceAsStream(prefix.isEmpty() ? name : prefix + "/" + name);
          if (in == null) {
            throw new NoSuchFileException(name);
          }
          return in;
        });
  }

  private static Export read(String source, Opener files) {
    try {
      Properties index = new Properties();
      index.load(
          new StringReader(
              new ForeignText(UTF_8).decode(bytes(files, INDEX, source), TextMark.FOREIGN)));
      List<Dictionary> dictionaries = new ArrayList<>();
      Map<String, String> active = new TreeMap<>();
      for (String key : new TreeSet<>(index.stringPropertyNames())) {
        Matcher digest = DIGEST_KEY.matcher(key);
        if (digest.matches()) {
          String id = digest.group(1);
          byte[] content = bytes(files, id + KIND.fileExtension(), source);
          dictionaries.add(entry(index, id, content.length).check(content, source));
        } else if (key.startsWith(ACTIVE_KEY)) {
          String id = field(index, key);
          field(index, id + ".sha256");
          active.put(key.substring(ACTIVE_KEY.length()), id);
        } else if (!key.matches("[0-9a-f]{8}\\..+")) {
          throw new IllegalArgumentException("a line belongs to no dictionary");
        } else {
          field(index, key.substring(0, 8) + ".sha256");
        }
      }
      return new Export(List.copyOf(dictionaries), active, source);
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw Fault.of(
          Fault.Kind.DICTIONARY,
          "%s in %s is malformed (%s); export it again",
          INDEX,
          source,
          e.getMessage());
    } catch (IOException e) {
      throw new Fault(
          Fault.Kind.DICTIONARY, "cannot read the dictionaries in " + source + ": " + e, e);
    }
  }

  private static Entry entry(Properties index, String id, int size) {
    return new Entry(
        id,
        field(index, id + ".sha256"),
        KIND,
        field(index, id + ".profile"),
        size,
        Double.parseDouble(field(index, id + ".ratio")),
        Long.parseLong(field(index, id + ".sampleBytes")),
        Instant.parse(field(index, id + ".createdAt")));
  }

  private static String field(Properties index, String key) {
    String value = index.getProperty(key);
    if (value == null) {
      throw new IllegalArgumentException(key + " is missing");
    }
    return key.endsWith(".profile") ? value : value.strip();
  }

  private static byte[] bytes(Opener files, String name, String source) throws IOException {
    try (InputStream in = files.open(name)) {
      return in.readNBytes(MAX_FILE_SIZE);
    } catch (NoSuchFileException e) {
      throw Fault.of(
          Fault.Kind.DICTIONARY,
          "%s is missing from %s; it must hold a whole export of dictionaries",
          name,
          source);
    }
  }

  /** Writes the index last, so that it never names a file that is not there. */
  public void writeTo(Path folder) {
    try {
      Files.createDirectories(folder);
      Properties index = new Properties();
      for (Dictionary dictionary : dictionaries) {
        Entry entry = dictionary.entry();
        replace(
            folder.resolve(entry.id() + entry.kind().fileExtension()),
            dictionary.model().content());
        index.setProperty(entry.id() + ".sha256", entry.digest());
        index.setProperty(entry.id() + ".profile", entry.profile());
        index.setProperty(entry.id() + ".ratio", Double.toString(entry.ratio()));
        index.setProperty(entry.id() + ".sampleBytes", Long.toString(entry.sampleBytes()));
        index.setProperty(entry.id() + ".createdAt", entry.createdAt().toString());
      }
      active.forEach((profile, id) -> index.setProperty(ACTIVE_KEY + profile, id));
      StringWriter text = new StringWriter();
      index.store(text, null);
      // Sorted and undated, so that an export under version control changes only with its content.
      String lines =
          text.toString()
              .lines()
              .filter(line -> !line.startsWith("#"))
              .sorted()
              .collect(Collectors.joining("\n", "", "\n"));
      replace(folder.resolve(INDEX), lines.getBytes(UTF_8));
    } catch (IOException e) {
      throw new Fault(
          Fault.Kind.DICTIONARY, "cannot write the dictionaries to " + folder + ": " + e, e);
    }
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Path partial = Files.write(file.resolveSibling(file.getFileName() + ".partial"), content);
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
