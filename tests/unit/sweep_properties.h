/* What must hold for any input at all. The seeded tests and the fuzzers share these checks. Each
 * returns NULL, or else a description of what is wrong that lasts until the next call. */
#ifndef ECOSWEEP_TESTS_SWEEP_PROPERTIES_H
#define ECOSWEEP_TESTS_SWEEP_PROPERTIES_H

#include "sweep/sweep.h"

extern const char *const test_result_names[];

/* Its resolved text loads to the same sweep, with bit-identical instances. */
const char *check_round_trip(const Sweep *sweep);

/* The text either loads and passes `check_round_trip`, or is refused as bad input. No message holds
 * a control code. `override` may be NULL. */
const char *check_any_text(const char *text, size_t length, const char *override);

#endif
