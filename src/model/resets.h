/* What acts on a system's variables besides its equations: events, extinction thresholds and the
 * periods of phases; and which variables remain populations under them. */
#ifndef ECOSWEEP_MODEL_RESETS_H
#define ECOSWEEP_MODEL_RESETS_H

#include "model/model.h"
#include "model/population.h"

/* A phase is brought into a window of one period that begins this share of it below zero. Phases
 * like to rest at simple fractions of a turn, so the edge is at none. */
#define PHASE_WINDOW_START 0.381966

/* Owns its lists. Those with an entry for each variable are as in a Model, but never NULL. */
typedef struct {
    int variable_count;
    Event *events;
    int event_count;
    Node *thresholds;
    Node *phase_periods;
    bool *is_total;
    bool *may_revive; /* an event that recurs can raise it from zero */
    bool can_die_out; /* some variable has a threshold, or is a factor of its own equation */
} Resets;

Resets resets_copy(const Model *model);
void resets_release(Resets *resets);

/* Gives a threshold for all populations to each of them. */
void resets_choose_thresholds(Resets *resets, const Model *model, const Node *per_capita);

/* A variable that events keep taking to zero and back, or through it, is no population, nor is a
 * total or a phase. The new value of one that remains is written as a multiple of it, if it is. */
void resets_review_populations(Resets *resets, const Factoring *system, const double *known);

#endif
