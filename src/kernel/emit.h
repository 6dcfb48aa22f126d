/* Writes a program as a straight-line C function over the names of `stepper/vector.h`. Every
 * identifier is generated and every number is printed from its value: no text of a user's is here.
 */
#ifndef ECOSWEEP_KERNEL_EMIT_H
#define ECOSWEEP_KERNEL_EMIT_H

#include "base/text.h"
#include "model/evaluator/program.h"

/* Defines `name(const Vector *constants, Vector time, const Vector *state, Vector *results)`, with
 * `prefix` before it. The results must not overlap the state. */
void emit_function(Text *source, const char *prefix, const char *name, const Program *program);

/* The number of arithmetic statements in that function. */
int emit_size(const Program *program);

#endif
