/** Describes each venue that is known by name: its address, its dialogue and its fields. Internal. */
@NullMarked
package io.kappa.connect.socket.venues;

import org.jspecify.annotations.NullMarked;
