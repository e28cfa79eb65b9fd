/** A fitted surface as tables, plots and a page. Internal. */
@NullMarked
package io.kappa.web.surface;

import org.jspecify.annotations.NullMarked;
