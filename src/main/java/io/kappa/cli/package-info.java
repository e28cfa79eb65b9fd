/**
 * The command line's entry point, and the one place that turns failures into messages and exit codes.
 *
 * <p>Each command is a small class in {@code files}, {@code price}, {@code backtest} or {@code service}. They share
 * {@code flags}, {@code results} and {@code terminal}. Results go to standard output and messages to standard error. Internal.
 */
@NullMarked
package io.kappa.cli;

import org.jspecify.annotations.NullMarked;
