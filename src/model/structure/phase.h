/* Finds how the equations and events of a model repeat in one variable. */
#ifndef ECOSWEEP_MODEL_STRUCTURE_PHASE_H
#define ECOSWEEP_MODEL_STRUCTURE_PHASE_H

#include "model/model.h"

typedef struct {
    bool is_periodic; /* it is seen only through sin, cos, tan and mod of a·variable + b */
    int culprit; /* if not, the variable whose equation sees it otherwise; or -1 for an event */
    NodeList periods; /* of each such term; the caller frees the nodes */
} PhaseSurvey;

/* Adds nodes to the model's graph. Its own next value may be the variable plus a periodic part. */
PhaseSurvey phase_survey(const Model *model, int variable);

/* The least whole m for which m·periods[0] is a multiple of all the others, or 0 if none is small.
 */
int phase_common_multiple(const double *periods, int count);

#endif
