/** A backtest's results as a table and as a page. Internal. */
@NullMarked
package io.kappa.web.backtest;

import org.jspecify.annotations.NullMarked;
