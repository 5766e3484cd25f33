/**
 * Auto-configuration for Spring Boot 3.5 and 4. Each optional library is named only in classes that
 * are loaded when it is there.
 */
@NullMarked
package io.blobpress.spring;

import org.jspecify.annotations.NullMarked;
