package io.blobpress.migrations.functions;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Names the modes that a magicless frame uses, from the headers of RFC 8878, section 3.1.1. */
final class ZstdModes {
  private static final List<String> BLOCKS = List.of("raw", "RLE", "compressed");
  private static final List<String> LITERALS = List.of("raw", "RLE", "compressed", "treeless");
  private static final List<String> TABLES = List.of("literal lengths", "offsets", "match lengths");
  private static final List<String> TABLE_MODES = List.of("predefined", "RLE", "FSE", "repeated");

  private final byte[] frame;
  private final Set<String> modes = new TreeSet<>();

  private ZstdModes(byte[] frame) {
    this.frame = frame;
  }

  static Set<String> all() {
    Set<String> all = new TreeSet<>(List.of("weights: direct", "weights: FSE", "sequences: none"));
    BLOCKS.forEach(block -> all.add("block: " + block));
    for (int type = 0; type < 4; type++) {
      for (int format = 0; format < 4; format++) {
        all.add(literals(type, format));
      }
    }
    List.of(1, 2, 3).forEach(bytes -> all.add("sequences: count in " + bytes));
    TABLES.forEach(table -> TABLE_MODES.forEach(mode -> all.add(table + ": " + mode)));
    return all;
  }

  static Set<String> of(byte[] frame) {
    ZstdModes walk = new ZstdModes(frame);
    for (int position = 2; position < frame.length; ) {
      int header = (int) walk.field(position, 3);
      int type = header >> 1 & 3;
      walk.modes.add("block: " + BLOCKS.get(type));
      if (type == 2) {
        walk.sequences(walk.literals(position + 3));
      }
      position += 3 + (type == 1 ? 1 : header >> 3);
    }
    return walk.modes;
  }

  /** Raw and RLE literals have one size format under two numbers. */
  private static String literals(int type, int format) {
    return "literals: " + LITERALS.get(type) + ", format " + (type < 2 && format == 2 ? 0 : format);
  }

  private int literals(int start) {
    int type = frame[start] & 3;
    int format = frame[start] >> 2 & 3;
    modes.add(literals(type, format));
    if (type < 2) {
      int header = format % 2 == 0 ? 1 : (format + 3) / 2;
      return start + header + (type == 1 ? 1 : (int) field(start, header) >> (header == 1 ? 3 : 4));
    }
    int header = Math.max(3, format + 2);
    if (type == 2) {
      modes.add(frame[start + header] < 0 ? "weights: direct" : "weights: FSE");
    }
    return start + header + (int) (field(start, header) >> (4 * header + 2));
  }

  private void sequences(int start) {
    int first = frame[start] & 255;
    if (first == 0) {
      modes.add("sequences: none");
      return;
    }
    int bytes = first < 128 ? 1 : first < 255 ? 2 : 3;
    modes.add("sequences: count in " + bytes);
    for (int i = 0; i < 3; i++) {
      modes.add(TABLES.get(i) + ": " + TABLE_MODES.get(frame[start + bytes] >> (6 - 2 * i) & 3));
    }
  }

  private long field(int start, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (frame[start + i] & 255L) << (8 * i);
    }
    return value;
  }
}
