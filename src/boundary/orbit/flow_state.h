/* The inside of a Flow, for flow.c and passage.c. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_FLOW_STATE_H
#define ECOSWEEP_BOUNDARY_ORBIT_FLOW_STATE_H

#include "boundary/orbit/flow_facts.h"
#include "integrate/path.h"
#include "pool/engine.h"

/* What is kept for each of the engine's kernels, once it has been used. */
typedef struct {
    Dynamics dynamics;
    Dynamics start; /* of the instance itself, for its conserved sums */
    Path *path;
} Variant;

struct Flow {
    Arena arena;
    const Engine *engine;
    SolverSettings solver;
    Variant *variants;
    Variant *variant; /* in use */
    double *sizes;
    double *turns;
    bool *stays_lost;
    bool holds_modes;
    FlowFacts facts;
};

/* Puts the variant's path at t = 0 of the instance. False if the rates have no value there. */
bool flow_begin_path(struct Flow *flow);

#endif
