package io.blobpress.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** Hides user names and passwords, which the messages of drivers and the parser may quote. */
public final class Secrets {
  private static final Pattern URL = Pattern.compile("(?i)\\b(jdbc:\\w+:|\\w+://)[^\\s'\"]+");
  private static final Pattern ACCOUNT = Pattern.compile("(?i)\\b(user|role) ([\"'`]).*?\\2");
  private static final Pattern PASSWORD_IN_URL =
      Pattern.compile("(?i)(?:password|pwd)=([^&;]+)|//[^/:@]*:([^/]+)@");

  private final List<Pattern> known = new CopyOnWriteArrayList<>();

  /** Remembers the passwords in any URL within an argument. */
  public void learnFrom(String argument) {
    PASSWORD_IN_URL
        .matcher(argument)
        .results()
        .map(match -> match.group(1) != null ? match.group(1) : match.group(2))
        .forEach(
            password -> {
              addPassword(password);
              addPassword(urlDecoded(password));
            });
  }

  public void addPassword(String password) {
    if (!password.isEmpty()) {
      // Whole words only: hiding it inside other words would give a short password away.
      known.add(Pattern.compile("(?<!\\p{Alnum})" + Pattern.quote(password) + "(?!\\p{Alnum})"));
    }
  }

  /** A user is often named like a schema or a table, so it is hidden only where it is quoted. */
  public void addUser(String user) {
    known.add(Pattern.compile("(?i)(?<=[\"'`])" + Pattern.quote(user) + "(?=[\"'`])"));
  }

  String hide(String message) {
    String hidden = message;
    for (Pattern secret : known) {
      hidden = secret.matcher(hidden).replaceAll("***");
    }
    return URL.matcher(ACCOUNT.matcher(hidden).replaceAll("$1 ***"))
        .replaceAll(url -> url.group().matches(".*[=@].*") ? "$1***" : "$0");
  }

  private static String urlDecoded(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }
}
