/** The stored form of an instrument's stages. Internal. */
@NullMarked
package io.kappa.pipeline.state;

import org.jspecify.annotations.NullMarked;
