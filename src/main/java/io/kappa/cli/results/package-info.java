/** What the commands make of the pipeline's output: tables, JSON, reports and advice. Internal. */
@NullMarked
package io.kappa.cli.results;

import org.jspecify.annotations.NullMarked;
