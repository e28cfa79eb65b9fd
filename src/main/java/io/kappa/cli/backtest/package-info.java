/** The backtest command, on simulated paths or on tick files. Internal. */
@NullMarked
package io.kappa.cli.backtest;

import org.jspecify.annotations.NullMarked;
