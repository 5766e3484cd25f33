package io.blobpress.testing;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;

/** Runs a test's code with other jars in place of some on its class path. */
public final class OtherVersions implements AutoCloseable {
  private final URLClassLoader loader;

  private OtherVersions(String folder, String command, String replaced) throws IOException {
    Path jars = Prerequisites.projectRoot().resolve("target").resolve(folder);
    Prerequisites.require(Files.isDirectory(jars), jars + " is absent; run " + command);
    List<URL> path = new ArrayList<>();
    try (Stream<Path> files = Files.list(jars)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).toList()) {
        path.add(jar.toUri().toURL());
      }
    }
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!Pattern.compile(replaced).matcher(entry.replace('\\', '/')).find()) {
        path.add(Path.of(entry).toUri().toURL());
      }
    }
    loader = new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  /** The released library in place of today's. */
  public static OtherVersions release() throws IOException {
    return new OtherVersions(
        "release",
        ".ci/build-release",
        "/(blobpress-)?(core|migrations|jdbi-plugin)/(target/(?!test-classes)|\\d)");
  }

  /** Today's library on the oldest dependencies that it supports. */
  public static OtherVersions oldestDependencies() throws IOException {
    return new OtherVersions(
        "oldest",
        "mvn -f .ci/oldest",
        "/(org/jdbi|org/flywaydb|fasterxml/jackson|tools/jackson|zstd-jni|slf4j|geantyref)/");
  }

  /** The name of the jar that a class comes from here. */
  public String jarOf(Class<?> type) throws ClassNotFoundException {
    URL source =
        loader.loadClass(type.getName()).getProtectionDomain().getCodeSource().getLocation();
    return new File(source.getPath()).getName();
  }

  /** Calls a static method that takes a data source and a text. */
  public void run(Class<?> program, String name, DataSource database, String argument)
      throws ReflectiveOperationException {
    Method method =
        loader.loadClass(program.getName()).getDeclaredMethod(name, DataSource.class, String.class);
    method.setAccessible(true);
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    thread.setContextClassLoader(loader); // Flyway finds its plugins through it.
    try {
      method.invoke(null, database, argument);
    } finally {
      thread.setContextClassLoader(previous);
    }
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
