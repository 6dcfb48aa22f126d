/* A path that can go no further, or whose steps no longer move time. It may be a blow-up, a
 * population reaching zero in finite time, a singularity, or a fixed step that is too long. */
#ifndef ECOSWEEP_INTEGRATE_FAILURE_H
#define ECOSWEEP_INTEGRATE_FAILURE_H

#include "integrate/state/integrator.h"

/* With all but the first two, the position says where the path is. */
typedef enum {
    FAILURE_NONE,      /* the segment may be used */
    FAILURE_OF_TRIAL,  /* the trial cannot go on */
    FAILURE_MENDED,    /* the path goes on in another way */
    FAILURE_EMPTIED,   /* likewise, without a population that has reached zero */
    FAILURE_SLOW_TIME, /* the segment may be used, unless it shows a blow-up */
    FAILURE_STUCK,
    FAILURE_OF_FIXED_STEP,
} Failure;

/* `is_growing` says whether some variable is reaching new heights. */
Failure failure_review(Integrator *integrator, const Segment *segment, bool is_growing);

#endif
