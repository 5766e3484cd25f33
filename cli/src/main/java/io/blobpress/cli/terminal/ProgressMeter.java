package io.blobpress.cli.terminal;

import java.util.Timer;
import java.util.TimerTask;

/**
 * Shows how far a long command is: as a bar on a terminal, and as an occasional line elsewhere. It
 * draws on a thread of its own, so a stalled database shows as a falling rate.
 */
public final class ProgressMeter extends TimerTask implements AutoCloseable {
  private static final long REDRAW_MILLIS = 250;
  private static final long LINE_MILLIS = 10_000;
  private static final int MAX_BAR = 30;

  /** What is counted. */
  public enum Unit {
    ROWS,
    BYTES,
    /** Nothing: only the time is shown. */
    NONE
  }

  private final StandardError messages;
  private final String label;
  private final Unit unit;
  private final int width;
  private final boolean unicode;
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("blobpress-progress", true);
  private volatile long done;
  private volatile long total;
  private boolean closed;

  /** Shows a bar within {@code width} columns, or plain lines if that is 0. */
  ProgressMeter(StandardError messages, String label, Unit unit, int width, boolean unicode) {
    this.messages = messages;
    this.label = label;
    this.unit = unit;
    this.width = width;
    this.unicode = unicode;
  }

  public ProgressMeter start() {
    long period = width > 0 ? REDRAW_MILLIS : LINE_MILLIS;
    timer.schedule(this, period, period);
    return this;
  }

  /** Takes the count so far, and the expected total or 0 if that is unknown. */
  public void update(long newDone, long newTotal) {
    done = newDone;
    total = newTotal;
  }

  @Override
  public synchronized void run() {
    if (closed) {
      return;
    }
    String text = describe((System.nanoTime() - start) / 1e9);
    if (width > 0) {
      messages.status(text);
    } else {
      messages.line(text);
    }
  }

  String describe(double seconds) {
    long count = done;
    long expected = total;
    String figures = Units.time((long) seconds);
    String bar = "";
    if (unit != Unit.NONE) {
      double rate = count / seconds;
      figures = amount(count) + ", " + amount(Math.round(rate)) + "/s, ";
      // A total is often the database's estimate. Once passed, it says nothing of the time left.
      if (count > 0 && count <= expected) {
        double share = (double) count / expected;
        figures = (int) (share * 100) + "%, " + figures;
        figures += Units.time((long) Math.ceil((expected - count) / rate)) + " left";
        bar = bar(share, width - 7 - label.length() - Math.max(figures.length(), 48));
      } else {
        figures += Units.time((long) seconds) + " so far";
      }
    }
    String text = label + bar + " " + figures;
    // A line that wraps cannot be drawn over.
    return width > 0 ? text.substring(0, Math.max(0, Math.min(text.length(), width - 3))) : text;
  }

  private String bar(double share, int room) {
    int length = Math.min(MAX_BAR, room);
    if (length < 5) {
      return "";
    }
    String filled = Units.bar(share, length, unicode);
    return " [" + filled + " ".repeat(length - filled.length()) + "]";
  }

  private String amount(long count) {
    return unit == Unit.BYTES ? Units.bytes(count) : Units.count(count, "row");
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    messages.clearStatus();
  }
}
