/* A sweep written out as YAML that needs no other file, and that loads to the same instances. */
#ifndef ECOSWEEP_SWEEP_RECORD_RESOLVED_H
#define ECOSWEEP_SWEEP_RECORD_RESOLVED_H

#include "base/text.h"
#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"
#include "sweep/outline/solver_keys.h"

/* Sets `sweep->resolved`. */
bool resolved_write(Outline *outline, Sweep *sweep);

/* The fewest digits that read back exactly, in a form that every YAML reader takes for a number. */
void resolved_append_number(Text *text, double number);

void resolved_append_series(Text *text, const ValueSeries *series);

/* Nothing for a setting that is off. */
void resolved_append_setting(Text *text, const SolverKey *key, double value);

/* The method, points and seed of a sample that is drawn. */
void resolved_append_draws(Text *text, const Sweep *sweep);

#endif
