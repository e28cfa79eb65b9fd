/**
 * From text to rows of cells, in whatever dialect a file was saved, and back to plain CSV. It knows nothing of ticks. Internal.
 */
@NullMarked
package io.kappa.tickfile.table;

import org.jspecify.annotations.NullMarked;
