/**
 * The records of the book topic, which hold all that is known of each contract now. Internal.
 *
 * <p>{@link io.kappa.pipeline.book.BookStage} says when entries are due and why they are stale, and sends those that the
 * engine hands it.
 */
@NullMarked
package io.kappa.pipeline.book;

import org.jspecify.annotations.NullMarked;
