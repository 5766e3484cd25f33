/** The analyze command, and its reports. */
@NullMarked
package io.blobpress.cli.analyze;

import org.jspecify.annotations.NullMarked;
