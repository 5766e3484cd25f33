package io.blobpress.migrations.functions;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdOutputStream;
import io.blobpress.Blobpress;
import io.blobpress.format.Codec;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

class ZstdFunctionTest {
  private final List<byte[]> stored = new ArrayList<>();
  private final Set<String> modes = new TreeSet<>();
  private SqlDecoder sql;
  private Blobpress press;

  @BeforeEach
  void install(TestDatabase db) {
    sql = SqlDecoder.install(db);
    press = Blobpress.builder().dictionaries(db.dataSource()).build();
  }

  @AfterEach
  void close() {
    press.close();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void randomValues_reachEveryMode() throws IOException {
    for (RandomValues shape : RandomValues.values()) {
      for (int level : new int[] {1, 19}) {
        for (int size : new int[] {0, 60, 200, 900, 5000}) {
          addInBlocks(shape.value(3 * size, level), size, level);
        }
      }
      addInBlocks(shape.value(66_000, 1), 22_000, 19);
    }
    IntStream.of(20, 500, 32_600).forEach(this::addRleSequences);

    assertThat(modes).containsExactlyElementsOf(ZstdModes.all());
    sql.assertReadsAs(press, stored);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void everyLevel_withTrainedAndRawDictionaries() {
    byte[] room = new byte[8192];
    long size = Zstd.trainFromBuffer(Samples.orders(400).toArray(byte[][]::new), room);
    byte[] trained = Arrays.copyOf(room, (int) size);
    for (byte[] dictionary : List.of(trained, RandomValues.ORDERS.value(3000, 0), new byte[0])) {
      String id = dictionary.length == 0 ? "" : sql.insert(dictionary, Codec.ZSTD);
      for (int level = -5; level <= Zstd.maxCompressionLevel(); level++) {
        add(RandomValues.ORDERS.value(300, level), level, id, dictionary);
        add(RandomValues.ORDERS.value(3000, level), level, id, dictionary);
      }
    }

    // Each value is one block, so these can only be the dictionary's.
    assertThat(modes)
        .contains("literals: treeless, format 0", "offsets: repeated", "match lengths: repeated");
    sql.assertReadsAs(press, stored);
    assertThat(sql.db().query("SELECT blobpress_prepare()")).containsExactly(2);
    sql.assertReadsAs(press, stored);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void valueLongerThanItsWindow_matchesReachAllOfIt() {
    byte[] far = Samples.noise(400_000, 1);
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    for (int i = 0; i < 4; i++) {
      value.writeBytes(far);
      value.writeBytes(RandomValues.PERIODS.value(100_000, i));
    }
    add(value.toByteArray(), 1, "", new byte[0]); // Its window has 512 KiB.
    add(value.toByteArray(), 7, "", new byte[0]);

    assertThat(stored.get(1).length).isLessThan(2 * far.length);
    sql.assertReadsAs(press, stored);
  }

  /**
   * A frame that zstd rarely writes: RLE literals, and so many sequences of one literal and a match
   * of three at the first repeat offset.
   */
  private void addRleSequences(int count) {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    if (count < 32) {
      write(block, count << 3 | 1, 1);
    } else {
      write(block, count << 4 | (count < 4096 ? 5 : 13), count < 4096 ? 2 : 3);
    }
    block.write('a');
    if (count >= 0x7F00) {
      write(block, (count - 0x7F00) << 8 | 255, 3);
    } else if (count >= 128) {
      write(block, count << 8 | count >> 8 | 128, 2);
    } else {
      block.write(count);
    }
    block.writeBytes(HexFormat.of().parseHex("5401000001")); // Modes, three codes, the end mark.
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    frame.writeBytes(HexFormat.of().parseHex("28b52ffd0038"));
    write(frame, block.size() << 3 | 5, 3);
    frame.writeBytes(block.toByteArray());
    addFrame(frame.toByteArray(), "", "a".repeat(4 * count).getBytes(UTF_8));
  }

  private static void write(ByteArrayOutputStream out, int field, int bytes) {
    IntStream.range(0, bytes).forEach(i -> out.write(field >> (8 * i)));
  }

  /** Flushes make small blocks, which then repeat the tables of those before them. */
  private void addInBlocks(byte[] value, int blockSize, int level) throws IOException {
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    try (ZstdOutputStream out = new ZstdOutputStream(frame, level).setWindowLog(19)) {
      for (int start = 0; start < value.length; start += blockSize) {
        out.write(value, start, Math.min(blockSize, value.length - start));
        out.flush();
      }
    }
    if (value.length == 0) {
      add(value, level, "", value);
    } else {
      addFrame(frame.toByteArray(), "", value);
    }
  }

  private void add(byte[] value, int level, String id, byte[] dictionary) {
    try (ZstdCompressCtx context = new ZstdCompressCtx()) {
      context.setLevel(level).setContentSize(false).setDictID(false).loadDict(dictionary);
      addFrame(context.compress(value), id, value);
    }
  }

  private void addFrame(byte[] frame, String id, byte[] value) {
    byte[] payload = Arrays.copyOfRange(frame, 4, frame.length);
    modes.addAll(ZstdModes.of(payload));
    stored.add(SqlDecoder.envelope(id.isEmpty() ? 0x43 : 0x4B, id, payload, value));
  }
}
