/* The expressions of an outline: parsed, and tied to symbols. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_FORMULA_H
#define ECOSWEEP_SWEEP_OUTLINE_FORMULA_H

#include "sweep/outline/outline.h"

/* These take the subscripts of its key too, and pass over a value that is absent or not text. */
bool formula_parse(Outline *outline, SweepFormula *formula);

/* `array` is the one that its key names, or NULL. Needs every array parsed. */
bool formula_bind(Outline *outline, SweepFormula *formula, const Symbol *array);

/* Works out the fixed subscripts of its key, once all that they use is built. */
bool formula_fix_subscripts(Outline *outline, SweepFormula *formula, const Symbol *array);

int formula_mention_count(const SweepFormula *formula);

/* The value of a formula that is bound, and must be the same in all instances. */
bool formula_fixed_value(Outline *outline, const SweepFormula *formula, const char *what,
                         double *number);

/* A finite number, or an expression of what is the same in all instances. Expressions need the
 * outline linked. `what` names the entry in messages. */
bool formula_constant(Outline *outline, const Value *value, const char *what, double *number);
bool formula_whole(Outline *outline, const Value *value, const char *what, uint64_t lowest,
                   uint64_t highest, uint64_t *number);

#endif
