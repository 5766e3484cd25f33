package io.blobpress.format;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * What a stored value says of itself. Nothing was decompressed, so the value may still be damaged.
 *
 * @param format the format, inside any Base64
 * @param base64 whether the value is Base64 text
 * @param codec the compression, where the header tells it
 * @param storedSize the bytes in the column
 * @param originalSize the bytes before compression, where the header states them
 * @param dictionaryId the id of the dictionary that the value needs, if any
 * @param fileName the name in a gzip or zip header. It is stored content: escape it for display.
 */
public record ValueInfo(
    Format format,
    boolean base64,
    Optional<Codec> codec,
    long storedSize,
    OptionalLong originalSize,
    Optional<String> dictionaryId,
    Optional<String> fileName) {}
