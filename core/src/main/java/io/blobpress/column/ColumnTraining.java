package io.blobpress.column;

import io.blobpress.TrainingResult;
import java.util.Optional;

/**
 * What came of training on a column.
 *
 * @param result whether a dictionary was published, and its figures
 * @param unreadableRows the sampled rows that the profile could not read, which were left out
 * @param firstFailure one of those rows, and why. In a table without a key, its key is {@code ?}.
 */
public record ColumnTraining(
    TrainingResult result, int unreadableRows, Optional<RowFailure> firstFailure) {}
