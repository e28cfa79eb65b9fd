/**
 * Reads users' tick and contract files as they lie, and writes ticks as plain CSV.
 *
 * <p>A tick file passes through {@code source} (bytes to text), {@code table} (text to rows), {@code layout} (what the
 * columns mean), {@code time} (cells to instants) and {@code sort} (into time order, on disk). Internal.
 */
@NullMarked
package io.kappa.tickfile;

import org.jspecify.annotations.NullMarked;
