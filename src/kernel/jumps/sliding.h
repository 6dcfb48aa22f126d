/* Filippov's rates (Differential Equations with Discontinuous Righthand Sides, 1988, §4).
 *
 * Where both sides of a switch push toward it, the path follows f + α·d. Here f is the rate on the
 * lower side, d what the upper side adds, and the share α makes the guard h obey h′ = −κ·h. That
 * pull κ (Baumgarte, 1972) keeps the steps' errors from carrying the path off the surface, and
 * makes a point of rest there an isolated one. It is an input, which is zero unless the path
 * slides.
 *
 * Several switches are taken in turn, as in Gaussian elimination, so the path can slide on all of
 * them at once if their effects add up. */
#ifndef ECOSWEEP_KERNEL_JUMPS_SLIDING_H
#define ECOSWEEP_KERNEL_JUMPS_SLIDING_H

#include "kernel/jumps/frozen.h"

/* Rewrites the rates and observables, and fills in the shares and `may_slide`. */
void sliding_include(Frozen *frozen);

#endif
