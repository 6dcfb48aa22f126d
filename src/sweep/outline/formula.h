/* The expressions of an outline: parsed, tied to symbols, and built into a graph. */
#ifndef ECOSWEEP_SWEEP_OUTLINE_FORMULA_H
#define ECOSWEEP_SWEEP_OUTLINE_FORMULA_H

#include "sweep/outline/outline.h"

/* These pass over a formula whose value is absent or is not text. */
bool formula_parse(Outline *outline, SweepFormula *formula);
bool formula_bind(Outline *outline, SweepFormula *formula);

int formula_mention_count(const SweepFormula *formula);
Place formula_mention_place(const SweepFormula *formula, int mention);
unsigned formula_mention_depends(const SweepFormula *formula, int mention); /* DEPENDS_ON_ flags */

/* In the outline's own graph a name stands for its `setting_node`, elsewhere for its `model_node`.
 */
Node formula_build(const Outline *outline, const SweepFormula *formula, Graph *graph);

/* A finite number, or an expression of what is the same in all instances. Expressions need the
 * outline linked. `what` names the entry in messages. */
bool formula_constant(Outline *outline, const Value *value, const char *what, double *number);
bool formula_whole(Outline *outline, const Value *value, const char *what, uint64_t lowest,
                   uint64_t highest, uint64_t *number);

#endif
