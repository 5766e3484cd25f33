package io.blobpress.internal.dictionary;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.format.Codec;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedCodec;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.text.ForeignText;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Dictionaries as files: each as {@code ID.zdict}, which the zstd tool can use, and their records
 * in {@code dictionaries.properties}, which a class path needs since it cannot be listed. Phrase
 * models are {@code ID.phrase} and have an index of their own, which released nodes do not open.
 *
 * @param active the id of the dictionary that each profile writes with
 */
public record Export(List<Dictionary> dictionaries, Map<Choice, String> active, String source) {
  /** A comment in zstd's index, so that a copy which has lost the models' index is noticed. */
  private static final String HAS_MODELS =
      "# " + indexOf(Codec.PHRASE) + " is part of this export.";

  private static final Pattern DIGEST_KEY = Pattern.compile("([0-9a-f]{8})\\.sha256");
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

  public static Export fromFiles(String place, Function<String, Optional<byte[]>> files) {
    return read(
        place,
        name -> {
          try {
            return new ByteArrayInputStream(
                files.apply(name).orElseThrow(() -> new NoSuchFileException(name)));
          } catch (UncheckedIOException e) {
            throw e.getCause();
          }
        });
  }

  private static String indexOf(Codec codec) {
    return codec == Codec.ZSTD ? "dictionaries.properties" : codec + "-models.properties";
  }

  private static Export read(String source, Opener files) {
    Export export = new Export(new ArrayList<>(), new LinkedHashMap<>(), source);
    if (export.add(Codec.ZSTD, files).contains(HAS_MODELS)
        || exists(files, indexOf(Codec.PHRASE))) {
      export.add(Codec.PHRASE, files);
    }
    return export;
  }

  private static boolean exists(Opener files, String name) {
    try {
      files.open(name).close();
      return true;
    } catch (IOException e) {
      return !(e instanceof NoSuchFileException); // Reading it reports any other failure.
    }
  }

  /** Adds what one codec's index names, and returns the index. */
  private String add(Codec codec, Opener files) {
    TrainedCodec kind = Codecs.trained(codec);
    try {
      String text =
          new ForeignText(UTF_8).decode(bytes(files, indexOf(codec), source), TextMark.FOREIGN);
      Properties index = new Properties();
      index.load(new StringReader(text));
      for (String key : new TreeSet<>(index.stringPropertyNames())) {
        Matcher digest = DIGEST_KEY.matcher(key);
        if (digest.matches()) {
          String id = digest.group(1);
          byte[] content = bytes(files, id + kind.fileExtension(), source);
          dictionaries.add(entry(index, kind, id, content.length).check(content, source));
        } else if (key.startsWith(ACTIVE_KEY)) {
          String id = field(index, key);
          field(index, id + ".sha256");
          active.put(new Choice(key.substring(ACTIVE_KEY.length()), codec), id);
        } else if (!key.matches("[0-9a-f]{8}\\..+")) {
          throw new IllegalArgumentException("a line belongs to no dictionary");
        } else {
          field(index, key.substring(0, 8) + ".sha256");
        }
      }
      return text;
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw Fault.of(
          Fault.Kind.DICTIONARY,
          "%s in %s is malformed (%s); export it again",
          indexOf(codec),
          source,
          e.getMessage());
    } catch (IOException e) {
      throw new Fault(
          Fault.Kind.DICTIONARY, "cannot read the dictionaries in " + source + ": " + e, e);
    }
  }

  private static Entry entry(Properties index, TrainedCodec kind, String id, int size) {
    return new Entry(
        id,
        field(index, id + ".sha256"),
        kind,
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

  /** Writes each index after what it names, so that it never names a file that is not there. */
  public void writeTo(Path folder) {
    try {
      Files.createDirectories(folder);
      boolean hasModels =
          dictionaries.stream().anyMatch(each -> each.entry().codec() == Codec.PHRASE);
      if (hasModels) {
        write(folder, Codec.PHRASE, "");
      }
      write(folder, Codec.ZSTD, hasModels ? HAS_MODELS + "\n" : "");
      if (!hasModels) {
        Files.deleteIfExists(folder.resolve(indexOf(Codec.PHRASE))); // An earlier export's.
      }
    } catch (IOException e) {
      throw new Fault(
          Fault.Kind.DICTIONARY, "cannot write the dictionaries to " + folder + ": " + e, e);
    }
  }

  private void write(Path folder, Codec codec, String heading) throws IOException {
    Properties index = new Properties();
    for (Dictionary dictionary : dictionaries) {
      Entry entry = dictionary.entry();
      if (entry.codec() == codec) {
        replace(
            folder.resolve(entry.id() + entry.kind().fileExtension()),
            dictionary.model().content());
        index.setProperty(entry.id() + ".sha256", entry.digest());
        index.setProperty(entry.id() + ".profile", entry.profile());
        index.setProperty(entry.id() + ".ratio", Double.toString(entry.ratio()));
        index.setProperty(entry.id() + ".sampleBytes", Long.toString(entry.sampleBytes()));
        index.setProperty(entry.id() + ".createdAt", entry.createdAt().toString());
      }
    }
    active.forEach(
        (choice, id) -> {
          if (choice.codec() == codec) {
            index.setProperty(ACTIVE_KEY + choice.profile(), id);
          }
        });
    StringWriter text = new StringWriter();
    index.store(text, null);
    // Sorted and undated, so that an export under version control changes only with its content.
    String lines =
        text.toString()
            .lines()
            .filter(line -> !line.startsWith("#"))
            .sorted()
            .collect(Collectors.joining("\n", heading, "\n"));
    replace(folder.resolve(indexOf(codec)), lines.getBytes(UTF_8));
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Path partial = Files.write(file.resolveSibling(file.getFileName() + ".partial"), content);
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
