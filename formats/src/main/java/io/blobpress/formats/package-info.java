/**
 * Readers of the formats that need a library which core does not have. Core finds them as services;
 * nothing here is API.
 */
@NullMarked
package io.blobpress.formats;

import org.jspecify.annotations.NullMarked;
