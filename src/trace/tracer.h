/* The path of one problem by one method, in the model's own variables. */
#ifndef ECOSWEEP_TRACE_TRACER_H
#define ECOSWEEP_TRACE_TRACER_H

#include "trace/method.h"

typedef struct {
    double time;
    double *state;      /* a population below the range of doubles is a zero with its sign */
    double *logarithms; /* ln|state|, which holds below that range too */
    double *residuals;  /* |approximation′ − f(approximation)| */
    double *stages;     /* each stage of the method, for each variable */
    double *shown;
    bool was_stiff; /* the implicit stepper has taken over at some time */
} TraceRow;

typedef struct Tracer Tracer;

/* Starts at t = 0. The problem is borrowed. NULL on error. */
Tracer *tracer_create(const Problem *problem, const Method *method, TraceSettings settings,
                      Error *error);
void tracer_destroy(Tracer *tracer);

/* Leaves the time, state and logarithms in the row, and fails rather than leave a state that is not
 * finite. Where the path ends too soon, the row holds that end. */
bool tracer_advance(Tracer *tracer, double time, Error *error);

/* How far the path can go in about one step. */
double tracer_stride(const Tracer *tracer);

/* The largest size of each variable so far, for a method that steps the model's own equations. */
const double *tracer_peaks(const Tracer *tracer);

/* Fills in the rest of the row. It fails if a residual is not finite. */
bool tracer_complete_row(Tracer *tracer, Error *error);

/* The same object for as long as the tracer lives. */
const TraceRow *tracer_row(const Tracer *tracer);

/* Keeps the present place, and goes to any later time by way of it. */
void tracer_mark(Tracer *tracer);
bool tracer_revisit(Tracer *tracer, double time, Error *error);

#endif
