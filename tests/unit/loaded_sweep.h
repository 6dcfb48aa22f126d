/* Loading a sweep from text, and reading numbers off its model. */
#ifndef ECOSWEEP_TESTS_LOADED_SWEEP_H
#define ECOSWEEP_TESTS_LOADED_SWEEP_H

#include "sweep/sweep.h"

/* The sweep must also survive being resolved. `override` may be NULL. */
Sweep *loaded_sweep(const char *text, const char *override);

/* A node's value at the start of an instance, but at any time. */
double loaded_value(const Sweep *sweep, uint64_t index, Node node, double time);

/* The text must be refused for that cause, at the place that its one § marks. */
void assert_refused(const char *marked, const char *cause);

/* The difference that an override makes must hold `expected`, or with NULL be none. */
void assert_difference(const char *text, const char *override, const char *expected);

#endif
