/** What is held and what to trade, as the dashboard and the reports both show it. */
@NullMarked
package io.kappa.web.portfolio;

import org.jspecify.annotations.NullMarked;
