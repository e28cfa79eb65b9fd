/** Reads WebSockets that speak JSON. Internal. */
@NullMarked
package io.kappa.connect.socket;

import org.jspecify.annotations.NullMarked;
