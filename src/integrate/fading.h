/* Variables that are no populations, on their way toward zero. Following each to full relative
 * accuracy would hold the steps to its rate for ever, so that is done only where its depth or its
 * ratio to another can matter. */
#ifndef ECOSWEEP_INTEGRATE_FADING_H
#define ECOSWEEP_INTEGRATE_FADING_H

#include "integrate/state/integrator.h"

/* Whether the variable is falling so fast, and for good, that its error no longer counts. */
bool fading_is_released(const Integrator *integrator, const Segment *segment, int variable);

/* Settles, for each variable that has just become faint, whether it could come back. */
void fading_review(Integrator *integrator, const Segment *segment);

/* Sets to zero those that are released and rescaled, if steps are being rejected: a long step takes
 * them below zero, where a power of them has no value. True if it has moved the position. */
bool fading_drop(Integrator *integrator, const Segment *segment);

/* Undoes a passage through zero that only the steps' error can have made. It marks those variables,
 * and changes the end of the segment. */
void fading_keep_signs(const Integrator *integrator, const Segment *segment, bool *is_kept);

/* At a position from which no step succeeds, sets to zero the variables that have run dry, as under
 * a root. True if there are any. */
bool fading_empty(Integrator *integrator);

/* Likewise, but stops following the faint variables to relative accuracy, which is out of reach
 * where one passes through zero or its source switches on. True if that changes anything. */
bool fading_relax(Integrator *integrator);

#endif
