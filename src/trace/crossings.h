/* The moments at which one variable overtakes another. */
#ifndef ECOSWEEP_TRACE_CROSSINGS_H
#define ECOSWEEP_TRACE_CROSSINGS_H

#include "trace/tracer.h"

typedef struct {
    double time;
    double value; /* that the two share then */
    int leader;   /* the larger from then on */
    int overtaken;
    bool offset; /* between offsets from the equilibrium, else between the variables themselves */
} Crossing;

/* The caller frees `items`. */
typedef struct {
    Crossing *items;
    int count;
} Crossings;

/* Follows a new tracer to the end, and lists in order of time. Offsets are looked at if the
 * settings have a centre. A lead that stays within the tolerance is none. On failure the list holds
 * what was found until then. */
bool crossings_find(const Problem *problem, Tracer *tracer, const TraceSettings *settings,
                    Crossings *crossings, Error *error);

#endif
