/** The last stage: keeps the current state of each contract published, and says when it is stale. Internal. */
@NullMarked
package io.kappa.pipeline.book;

import org.jspecify.annotations.NullMarked;
