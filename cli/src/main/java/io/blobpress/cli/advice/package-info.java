/** Words the library's failures and warnings for the command line. */
@NullMarked
package io.blobpress.cli.advice;

import org.jspecify.annotations.NullMarked;
