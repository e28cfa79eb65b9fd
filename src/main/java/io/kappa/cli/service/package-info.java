/** The commands that use Kafka: demo, replay, run, broker, publish and tail. Internal. */
@NullMarked
package io.kappa.cli.service;

import org.jspecify.annotations.NullMarked;
