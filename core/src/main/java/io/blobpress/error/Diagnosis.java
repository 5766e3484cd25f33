package io.blobpress.error;

import java.io.Serializable;
import java.util.List;

/**
 * Why something failed, as data, so that a tool or a framework can advise in its own words.
 *
 * @param finding the message without its location and advice
 * @param names what the problem is about, where its constant says so
 */
public record Diagnosis(Problem problem, String finding, List<String> names)
    implements Serializable {
  /** The problems that a setting or a step mends. Later releases may add more. */
  public enum Problem {
    /** The profile does not read the value's format. Names: the format, and any wrapper. */
    FORMAT_NOT_READ,
    /** The value has a format's signature after a prefix that the profile does not read. */
    PREFIX_NOT_READ,
    /** The value has no signature, and may be plain bytes or raw deflate. */
    NO_SIGNATURE,
    /** The value is not text in the charset that it is read with. */
    INVALID_TEXT,
    /** The value is not UTF-8, and is to be written to a text column. */
    NOT_UTF8_FOR_TEXT_COLUMN,
    /** Compressed bytes are to be written to a text column. */
    BYTES_FOR_TEXT_COLUMN,
    /** The value is over the limit for one value. */
    OVER_SIZE_LIMIT,
    /** The value's dictionary was not found. Names: its id. */
    MISSING_DICTIONARY,
    /** The library's own tables were not created. */
    MISSING_TABLES,
    /** A column that is being filled has a value that differs from its source. */
    DIFFERS_FROM_SOURCE,
    /** A warning: overwriting sets values to NULL, because their source is NULL. */
    ERASES_VALUES,
    /** A text column holds numbers of large objects, and it was not said what they are. */
    LARGE_OBJECT_NUMBERS
  }

  /** Keeps a copy of the names. */
  public Diagnosis {
    names = List.copyOf(names);
  }

  /** Returns the finding. */
  @Override
  public String toString() {
    return finding;
  }
}
