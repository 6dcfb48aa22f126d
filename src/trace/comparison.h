/* Two methods side by side, and the gap between them. */
#ifndef ECOSWEEP_TRACE_COMPARISON_H
#define ECOSWEEP_TRACE_COMPARISON_H

#include "trace/tracer.h"

typedef struct {
    double size;
    double time;
    int variable;
} Gap;

/* A gap is relative to the reference's value, or to its peak so far for a variable that has been
 * at or through zero. */
typedef struct {
    Tracer *reference; /* both are borrowed */
    Tracer *other;
    int count;
    Gap largest;    /* absolute, over the times visited */
    Gap parting;    /* the first moment at which the relative gap is 1%; its size is 0 until then */
    double *lowest; /* of the reference so far */
    double *highest;
} Comparison;

Comparison *comparison_create(Tracer *reference, Tracer *other, int count);
void comparison_destroy(Comparison *comparison);

/* Takes both tracers to `time`, by the very steps that each would take alone. */
bool comparison_advance(Comparison *comparison, double time, Error *error);

#endif
