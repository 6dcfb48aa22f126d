/* The long watch over an oscillation that no cycle has explained. The tangent equations give the
 * largest Lyapunov exponent, block by block, so that it has an error bar. A clearly positive one is
 * the evidence for chaos; one near zero calls for the test of a torus. */
#ifndef ECOSWEEP_CLASSIFY_WATCH_H
#define ECOSWEEP_CLASSIFY_WATCH_H

#include "base/arena.h"
#include "classify/section.h"

enum {
    WATCH_BLOCKS = 64
};

/* When the blocks are full they merge in pairs, so the watch can last for any time. */
typedef struct {
    bool started;
    int first_lap; /* at which it started, or may start */
    Lap blocks[WATCH_BLOCKS];
    double stretches[WATCH_BLOCKS]; /* ln of the tangent's growth in each */
    int block_count;                /* full ones */
    double block_steps;
    double *scale; /* of each coordinate of the tangent */
    bool *lost;    /* as of the last review */
    double *growth_rates;
} Watch;

void watch_allocate(Watch *watch, int count, Arena *arena);
void watch_begin(Instance *instance);

/* After a whole lap: starts the watch once cycles have had their chance. */
void watch_consider(Instance *instance, const Burst *burst);

/* Drops what it has seen, after the path has leapt. */
void watch_interrupt(Instance *instance);

/* The squared length of a tangent that lies in the burst's lane. */
double watch_tangent_squared(const Instance *instance, const Burst *burst, const double *tangent);

/* For each burst on the path. Rescales the lane's tangent. True if it gave a verdict. */
bool watch_follow(Instance *instance, const Burst *burst);

#endif
