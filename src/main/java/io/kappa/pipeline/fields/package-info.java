/** The fields of inputs and outputs: by name, checked, and the reasons for rejecting them. Internal. */
@NullMarked
package io.kappa.pipeline.fields;

import org.jspecify.annotations.NullMarked;
