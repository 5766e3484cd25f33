package io.blobpress.migrations.functions;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.testing.Samples;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Random;

/** Seeded values whose shapes lead compressors to their different modes. */
enum RandomValues {
  NOISE {
    @Override
    byte[] piece(Random random, byte[] pool) {
      return Samples.noise(500, random.nextLong());
    }
  },
  ONE_BYTE {
    @Override
    byte[] piece(Random random, byte[] pool) {
      byte[] run = new byte[500];
      Arrays.fill(run, pool[0]);
      return run;
    }
  },
  /** Matches that overlap themselves. */
  PERIODS {
    @Override
    byte[] piece(Random random, byte[] pool) {
      byte[] piece = Samples.noise(1 << random.nextInt(13), random.nextLong());
      int period = 1 + random.nextInt(20);
      for (int i = period; i < piece.length; i++) {
        piece[i] = piece[i - period];
      }
      return piece;
    }
  },
  ORDERS {
    @Override
    byte[] piece(Random random, byte[] pool) {
      return Samples.order(random.nextInt(1_000_000)).getBytes(UTF_8);
    }
  },
  /** So few symbols that their weights are written plainly. */
  SMALL_BYTES {
    @Override
    byte[] piece(Random random, byte[] pool) {
      return new byte[] {(byte) Math.min(random.nextInt(16), random.nextInt(24))};
    }
  },
  /** Literals that shrink, with long codes and hardly a match. */
  SKEWED {
    @Override
    byte[] piece(Random random, byte[] pool) {
      return new byte[] {(byte) (128 + random.nextGaussian() * 25)};
    }
  },
  /** Copies of the pool with one literal between them, which is always the same. */
  ONE_LITERAL {
    @Override
    byte[] piece(Random random, byte[] pool) {
      int start = random.nextInt(20) * 200;
      byte[] piece = Arrays.copyOfRange(pool, start, start + 100 + random.nextInt(100));
      piece[piece.length - 1] = '!';
      return piece;
    }
  },
  /** Sequences that all have the same lengths and distance. */
  RECORDS {
    @Override
    byte[] piece(Random random, byte[] pool) {
      byte[] piece = Arrays.copyOf(pool, 40);
      System.arraycopy(Samples.noise(8, random.nextLong()), 0, piece, 0, 8);
      return piece;
    }
  },
  /** The most sequences that fit into a block. */
  SHORT_WORDS {
    @Override
    byte[] piece(Random random, byte[] pool) {
      int start = 3 * random.nextInt(pool.length / 3);
      return Arrays.copyOfRange(pool, start, start + 3);
    }
  };

  abstract byte[] piece(Random random, byte[] pool);

  byte[] value(int size, long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L + size);
    byte[] pool = Samples.noise(4096, seed);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    while (out.size() < size) {
      out.writeBytes(piece(random, pool));
    }
    return Arrays.copyOf(out.toByteArray(), size);
  }
}
