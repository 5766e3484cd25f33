package io.blobpress.column;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Makes one report from those of adjacent ranges, which are in key order. */
record ReportMerge(List<JobReport> parts) {
  private static final int QUOTED_REASONS = 3;

  /** Follows the ranges from the first key to the last, so that none can be missing. */
  static ReportMerge of(Map<KeyRange, JobReport> reports) {
    Map<Optional<Key>, KeyRange> byStart = new HashMap<>();
    reports.keySet().forEach(range -> byStart.put(range.after(), range));
    List<JobReport> parts = new ArrayList<>();
    Optional<Key> reached = Optional.empty();
    do {
      KeyRange next = byStart.remove(reached);
      JobReport report = next == null ? null : reports.get(next);
      if (next == null || report == null) {
        throw new IllegalArgumentException(
            "there is no report for the "
                + reached.map(key -> "keys after " + key).orElse("first keys")
                + "; give one for every range of the split");
      }
      parts.add(report);
      reached = next.upTo();
    } while (reached.isPresent());
    if (parts.size() < reports.size()) {
      throw new IllegalArgumentException("the ranges overlap; give those of one split");
    }
    return new ReportMerge(parts);
  }

  JobReport merged() {
    return new JobReport(
        sum(JobReport::rewritten),
        sum(JobReport::skipped),
        sum(JobReport::failed),
        sum(JobReport::estimatedRows),
        sum(JobReport::bytesBefore),
        sum(JobReport::bytesAfter),
        parts.stream().map(JobReport::elapsed).max(Comparator.naturalOrder()).orElse(Duration.ZERO),
        lastKey(),
        parts.stream().allMatch(JobReport::complete),
        parts.stream()
            .flatMap(part -> part.failures().stream())
            .limit(JobCounters.KEPT_FAILURES)
            .toList(),
        sum(JobReport::replaced),
        sum(JobReport::erased),
        parts.stream().allMatch(part -> part.unfilled().isPresent())
            ? OptionalLong.of(sum(part -> part.unfilled().orElseThrow()))
            : OptionalLong.empty(),
        parts.stream().allMatch(ReportMerge::cameToItsEnd) ? reason() : Optional.empty(),
        sum(JobReport::signedAsPlain),
        rowsByDictionary());
  }

  private long sum(ToLongFunction<JobReport> count) {
    return parts.stream().mapToLong(count).sum();
  }

  private static boolean cameToItsEnd(JobReport part) {
    return part.complete() || part.incompleteReason().isPresent();
  }

  /** What was done beyond the first range that stopped early cannot be told by one key. */
  private Optional<Key> lastKey() {
    Optional<Key> last = Optional.empty();
    for (JobReport part : parts) {
      last = part.lastKey().isPresent() ? part.lastKey() : last;
      if (!cameToItsEnd(part)) {
        break;
      }
    }
    return last;
  }

  private Optional<String> reason() {
    List<String> reasons =
        parts.stream().flatMap(part -> part.incompleteReason().stream()).toList();
    if (reasons.size() <= 1) {
      return reasons.stream().findFirst();
    }
    return Optional.of(
        reasons.size()
            + " ranges are not complete. Among them: "
            + reasons.stream().distinct().limit(QUOTED_REASONS).collect(Collectors.joining(". ")));
  }

  private Map<String, Long> rowsByDictionary() {
    Map<String, Long> all = new TreeMap<>();
    parts.forEach(part -> part.rowsByDictionary().forEach((id, n) -> all.merge(id, n, Long::sum)));
    return Collections.unmodifiableMap(all);
  }
}
