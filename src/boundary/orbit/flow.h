/* All that continuation needs of a model, and its only way to the engine. A "point" holds ln|N| for
 * each population, which is -INFINITY if it is absent, and the plain value of any other variable.
 * A flow belongs to one thread, and no call depends on an earlier one other than `flow_set`. */
#ifndef ECOSWEEP_BOUNDARY_ORBIT_FLOW_H
#define ECOSWEEP_BOUNDARY_ORBIT_FLOW_H

#include "boundary/orbit/flow_facts.h"
#include "pool/engine.h"

typedef struct Flow Flow;

/* A thrifty one takes longer steps, which place a cycle's end to about 1e-5. */
Flow *flow_create(const Engine *engine, bool is_thrifty);
void flow_destroy(Flow *flow);

/* Chooses the instance. `sizes` has each variable's typical value, or 0 if it is never there. The
 * facts are those from `time` on, and are valid until the next call. */
const FlowFacts *flow_set(Flow *flow, const double *parameters, const double *initial,
                          const double *sizes, double time);

/* The rate of an absent population is its invasion rate. `jacobian` may be NULL. */
void flow_rates(Flow *flow, double time, const double *point, double *rates, double *jacobian);

/* Gives the modes of the switches at an equilibrium, which may slide on one. */
void flow_find_modes(Flow *flow, double time, const double *point, double *modes);

/* Until the next `flow_set`, the rates keep these modes, and so are smooth across the switches. */
void flow_hold_modes(Flow *flow, const double *modes);

/* Whether the modes that are held are those of the point. */
bool flow_modes_fit(Flow *flow, double time, const double *point);

#endif
