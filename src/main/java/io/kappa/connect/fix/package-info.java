/**
 * Market data and fills from FIX sessions. QuickFIX/J keeps the sessions. kappa reads their messages itself, by tag and without
 * a dictionary, because real venues depart from the standard's. Internal.
 */
@NullMarked
package io.kappa.connect.fix;

import org.jspecify.annotations.NullMarked;
