/* The golden section. Its multiples, less their whole parts, spread evenly and keep step with no
 * period. */
#ifndef ECOSWEEP_BASE_GOLDEN_H
#define ECOSWEEP_BASE_GOLDEN_H

static const double GOLDEN_SHARE = 0.6180339887498949;

#endif
