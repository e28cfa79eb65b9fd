/** From a path to text: folders, archives, compression, standard input and encodings. Internal. */
@NullMarked
package io.kappa.tickfile.source;

import org.jspecify.annotations.NullMarked;
