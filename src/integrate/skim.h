/* Segments that need no review. While neighbours plainly part, a path takes thousands of segments
 * in which nothing new happens. One that stays where the path has been before is only summed up,
 * and its lane goes on as it was steered. */
#ifndef ECOSWEEP_INTEGRATE_SKIM_H
#define ECOSWEEP_INTEGRATE_SKIM_H

#include "integrate/state/integrator.h"

typedef struct {
    int segments_left;
    double *least; /* the bounds that each variable must keep, as the lane holds it */
    double *greatest;
    Summary summary; /* of the segments that have been skimmed */
} Skim;

void skim_allocate(Skim *skim, int count, Arena *arena);

/* After a review that leaves the path in its lane: lets up to this many segments be skimmed. */
void skim_begin(Skim *skim, const Integrator *integrator, const Segment *segment, int wanted);

/* True if it has added the segment to the summary, and counted its steps. Else the skim is over. */
bool skim_add(Skim *skim, Integrator *integrator, const Segment *segment);

#endif
