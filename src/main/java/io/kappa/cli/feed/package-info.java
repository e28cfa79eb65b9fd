/** The flags of each kind of live source, and how the source is made from them. Internal. */
@NullMarked
package io.kappa.cli.feed;

import org.jspecify.annotations.NullMarked;
