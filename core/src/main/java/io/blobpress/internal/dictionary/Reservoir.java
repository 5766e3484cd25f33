package io.blobpress.internal.dictionary;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/** A uniform sample of the values offered, bounded in bytes. Equal input gives an equal sample. */
public final class Reservoir {
  /** The most that one training reads: about thirty times its largest dictionary. */
  public static final int MAX_BYTES = 8 * 1024 * 1024;

  /** A dictionary helps only at the start of a value, so longer samples are cut. */
  public static final int MAX_SAMPLE = 64 * 1024;

  /** What a kept sample costs beyond its bytes, so that tiny values are bounded too. */
  static final int OVERHEAD = 48;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Ticket(double lot, long position, byte[] sample) {}

  private final PriorityQueue<Ticket> kept =
      new PriorityQueue<>(Comparator.comparingDouble(ticket -> -ticket.lot()));
  private final SplittableRandom random = new SplittableRandom(0);
  private final int maxValues;
  private final long maxBytes;
  private final int maxLength;
  private double cutOff = 1;
  private long keptBytes;
  private long offered;
  private long offeredBytes;

  /** Keeps at most so many values and bytes, and of each value its first {@code maxLength}. */
  public Reservoir(int maxValues, long maxBytes, int maxLength) {
    this.maxValues = maxValues;
    this.maxBytes = maxBytes;
    this.maxLength = maxLength;
  }

  public static Reservoir forTraining() {
    return new Reservoir(Integer.MAX_VALUE, MAX_BYTES, MAX_SAMPLE);
  }

  public void offer(byte[] value) {
    int length = Math.min(value.length, maxLength);
    offered++;
    offeredBytes += length;
    double lot = random.nextDouble();
    if (lot < cutOff) {
      kept.add(new Ticket(lot, offered, Arrays.copyOf(value, length)));
      keptBytes += length + OVERHEAD;
      while (keptBytes > maxBytes || kept.size() > maxValues) {
        Ticket dropped = kept.remove();
        keptBytes -= dropped.sample().length + OVERHEAD;
        cutOff = dropped.lot();
      }
    }
  }

  public List<byte[]> samples() {
    return kept.stream().map(Ticket::sample).toList();
  }

  /** The same samples in the order in which they were offered. */
  List<byte[]> samplesInOrder() {
    return kept.stream()
        .sorted(Comparator.comparingLong(Ticket::position))
        .map(Ticket::sample)
        .toList();
  }

  /** The bytes offered, counting only the part of each value that a dictionary can help. */
  public long offeredBytes() {
    return offeredBytes;
  }
}
