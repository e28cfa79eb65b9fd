/** From cells to instants: the forms in which files write times, and the step from a wall clock to UTC. Internal. */
@NullMarked
package io.kappa.tickfile.time;

import org.jspecify.annotations.NullMarked;
