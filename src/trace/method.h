/* The methods that trace a path. A new one is an entry in the table of method.c. */
#ifndef ECOSWEEP_TRACE_METHOD_H
#define ECOSWEEP_TRACE_METHOD_H

#include "base/error.h"
#include "invariant/roots/problem.h"
#include "sweep/sweep.h"
#include "trace/stepping/scheme.h"

typedef struct {
    SolverSettings solver;
    int64_t stop_count; /* about how many times the caller will ask for */
    bool needs_residuals;
    int terms;              /* of a series */
    const double *centre;   /* the equilibrium of a method that needs one */
    const double *jacobian; /* there */
    const Node *shown;      /* further expressions to evaluate along the path */
    int shown_count;
} TraceSettings;

/* An approximation in closed terms: expressions in t and the variables of a system of its own. */
typedef struct {
    Arena *arena; /* the caller's, for all the rest */
    Model *model; /* that system, on the problem's graph */
    double *initial;
    Node *outputs;    /* the approximation of each variable, then each stage of each */
    const Node *held; /* the model's rates that it is held to */
} Construction;

typedef struct {
    const char *name;     /* NULL ends the table */
    const Scheme *scheme; /* NULL for RK4 */
    /* NULL for a method that steps the model's own equations. */
    bool (*construct)(const Problem *problem, const TraceSettings *settings,
                      Construction *construction, Error *error);
    const char *stages[4]; /* names of the steps of the construction; ends with NULL */
    bool reference;        /* always under step control, at a tighter tolerance */
    bool series;           /* uses the number of terms */
    bool centred;          /* needs an equilibrium */
    bool opening;          /* valid only at the start of a path */
} Method;

/* From the most exact to the least. */
extern const Method trace_methods[];

const Method *method_find(const char *name, Error *error);

/* False, with the reason, if the method means nothing for this model. */
bool method_applies(const Method *method, const Model *model, Error *error);

int method_stage_count(const Method *method);

#endif
