/* What an integrator does with each sound segment, in the order of these calls. */
#ifndef ECOSWEEP_INTEGRATE_REVIEW_H
#define ECOSWEEP_INTEGRATE_REVIEW_H

#include "integrate/state/stage.h"

/* Decides whether a check is due, and counts the steps. False if the HPM series rejects them: the
 * position is then the segment's start. */
bool review_accept(Integrator *integrator, const Segment *segment);

/* Before a classifier sees it: notes the peaks, and renormalises the tangent. */
void review_prepare_for_watch(Integrator *integrator, Segment *segment);

/* Before a classifier's check: looks again at a forcing that is aperiodic so far. */
void review_forcing(Integrator *integrator, const Segment *segment);

static inline bool review_has_arrived(const Integrator *integrator, double time) {
    return !integrator->stepping.on_trial && time >= integrator->stop;
}

static inline bool review_steps_are_spent(const Integrator *integrator) {
    return integrator->spent >= integrator->stepping.solver->max_steps;
}

/* Whether the path has reached its stop, or has no steps or digits of time left. */
bool review_is_over(const Integrator *integrator, const Segment *segment);

/* Otherwise: where it goes next. */
Stage review_go_on(Integrator *integrator, Segment *segment);

#endif
