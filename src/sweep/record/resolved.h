/* A sweep written out as YAML that needs no other file, and that loads to the same instances. */
#ifndef ECOSWEEP_SWEEP_RECORD_RESOLVED_H
#define ECOSWEEP_SWEEP_RECORD_RESOLVED_H

#include "base/text.h"
#include "sweep/grid/instances.h"
#include "sweep/outline/outline.h"
#include "sweep/outline/solver_keys.h"

/* The values of one instance, to be written in place of the settings that it covers. An array that
 * is covered is written whole, without its exceptions. */
typedef struct ResolvedValues {
    bool (*covers)(const struct ResolvedValues *values, const Symbol *symbol);
    void (*append)(const struct ResolvedValues *values, Symbol *symbol, Text *text);
} ResolvedValues;

/* A new string; NULL on error. `own` is NULL for the whole sweep. */
char *resolved_text(Outline *outline, const Sweep *sweep, const ResolvedValues *own);

void resolved_append_series(Text *text, const ValueSeries *series);

/* Nothing for a setting that is off. */
void resolved_append_setting(Text *text, const SolverKey *key, double value);

/* The method, points and seed of a sample that is drawn. */
void resolved_append_draws(Text *text, const Sweep *sweep);

#endif
