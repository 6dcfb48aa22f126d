/* A stretch of an edge with a different attractor at each end, and what is known of how far each
 * reaches into it. Side 0 is the lower. */
#ifndef ECOSWEEP_BOUNDARY_REFINE_BRACKET_H
#define ECOSWEEP_BOUNDARY_REFINE_BRACKET_H

#include "boundary/edge/edge.h"
#include "boundary/orbit/ending.h"
#include "boundary/refine/effort.h"

typedef enum {
    FATE_UNKNOWN,
    FATE_GOES_ON, /* the attractor still exists beyond the bracket */
    FATE_ENDS,
} Fate;

typedef struct {
    LongRun *run; /* owned */
    double place;
    Ending ending;
    bool is_followed;
    int attempts;  /* to follow it */
    bool is_given; /* it is a point of the grid, and has not been moved */
    bool has_retreated;
    Fate fate;
    double calm_place; /* of the nearest label that came without a long transient, or NaN */
} Side;

typedef struct {
    Side sides[2];
    int halvings;          /* of a cell, where a side is irregular */
    double model_time;     /* for following one cycle */
    int depth;             /* how many third attractors have split the edge to give it */
    int labels;            /* spent on it */
    int misses;            /* labels that had no answer */
    double first_distance; /* between the two attractors */
} Bracket;

/* What all brackets of one edge share. */
typedef struct {
    const Grid *grid;
    const Edge *edge;
    Transect transect;
    Flow *flow;
    Records *rows;
} Inquiry;

typedef enum {
    PROBE_NONE,    /* the bracket is done */
    PROBE_INSIDE,  /* which attractor is reached between the two */
    PROBE_RETREAT, /* a side is on the very edge of stability, so start again from behind it */
    PROBE_FATE,    /* whether a side's attractor still exists further on */
} ProbePurpose;

/* A label that is wanted. */
typedef struct {
    ProbePurpose purpose;
    double place;
    int side;
    bool starts_on_side; /* the path starts on that side's attractor, not at the sweep's start */
} Probe;

/* It takes over both attractors. */
Bracket bracket_create(LongRun *lower, LongRun *upper, Effort effort);
void bracket_release(Bracket *bracket);

static inline double bracket_direction(int side) {
    return side ? -1 : 1;
}

/* A cycle that is too long to follow counts as the chaos that it is a window of. */
bool bracket_is_irregular(const Bracket *bracket);
double bracket_width(const Bracket *bracket);

/* How near to a located ending a label is taken to stand for it. */
double bracket_resolution(const Bracket *bracket);

/* False once no more labels are to be spent on it. */
bool bracket_may_probe(const Bracket *bracket);

/* A place between two others. It avoids the middle, since thresholds lie at round values. */
double bracket_between(const Bracket *bracket, double first, double second);

/* Takes over the answer to a probe. If that is a third attractor, the bracket keeps the lower part,
 * and true says that `upper_part` holds the rest; for NULL it gives up there. */
bool bracket_learn(Bracket *bracket, Probe probe, LongRun *answer, Bracket *upper_part);

#endif
