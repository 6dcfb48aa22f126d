/* The points at which the path came back to the section, and what the last lap did. */
#ifndef ECOSWEEP_CLASSIFY_RETURNS_H
#define ECOSWEEP_CLASSIFY_RETURNS_H

#include "base/arena.h"
#include "classify/burst.h"
#include "classify/section.h"

enum {
    RETURNS_KEPT = 256,
    LONGEST_LAG = RETURNS_KEPT / 2 - 1, /* the most crossings that a cycle can be seen to have */
};

typedef struct {
    int size; /* of a point */
    double *points;
    double *times;
    int count; /* in an unbroken run */
    int laps;  /* in all */
    int present;
    /* Of the last lap, for each coordinate: */
    double *displacement;
    double *weight;  /* what a displacement is measured against: about the lap's range */
    double *noise;   /* the displacement that the errors of its steps could make */
    double *decline; /* the growth rate of a population that fades steadily, else 0 */
    double duration;
    double amplitude; /* the largest relative range */
    /* The start and displacement of the lap before, which a leap may have left far behind. */
    bool has_previous;
    double *previous_start;
    double *previous_displacement;
    Lap previous_lap;
} Returns;

void returns_allocate(Returns *returns, int count, Arena *arena);
void returns_begin(Instance *instance);

/* Drops the run of returns, after a break in the path or a change of section. */
void returns_forget(Instance *instance);

/* Adds the section's last crossing. True if it ends a whole lap, which is then measured. */
bool returns_add(Instance *instance, const Burst *burst);

/* Makes the last lap the previous one. */
void returns_shift(Instance *instance);

/* Starts a new run at a point on the section, and keeps the previous lap. */
void returns_restart(Instance *instance, double time, const double *point);

/* The return `age` crossings ago, which must be below `count` and RETURNS_KEPT. */
static inline const double *returns_point(const Returns *returns, int age) {
    return returns->points + (size_t)((returns->count - 1 - age) % RETURNS_KEPT) * returns->size;
}

static inline double returns_time(const Returns *returns, int age) {
    return returns->times[(returns->count - 1 - age) % RETURNS_KEPT];
}

/* The growth rate over `lag` laps of a population that is far below its peak and has fallen by the
 * same amount twice running; else 0. */
double returns_decline(const Instance *instance, int variable, int lag);

/* Whether the last return is within this weighted distance of the one `lag` before, leaving aside
 * fading populations. */
bool returns_close(const Instance *instance, int lag, double distance);

/* The least lag at which they do, or 0. */
int returns_least_lag(const Instance *instance, double distance);

/* The multiple of that lag at which they are much the closest, as after a period doubling. */
int returns_best_lag(const Instance *instance, int least);

/* Whether they have kept to one closed orbit for as long as is remembered. */
bool returns_repeat_exactly(const Instance *instance);

/* Whether returns that are close at this lag keep sliding the same way, as they do round a torus.
 * Those of a doubled cycle, or of chaos in narrow bands, go back and forth. */
bool returns_slide(const Instance *instance, int lag);

/* What makes a change in this coordinate a relative one. */
double returns_size(const Instance *instance, const Lap *lap, int variable);

/* The error that a lap's steps could make in a coordinate. */
double returns_noise(const Instance *instance, const Burst *burst, const Lap *lap, int variable);

/* How far off a cycle a lap may start, in this coordinate, and still give its period and range. */
double returns_precision(const Instance *instance, const Lap *lap, int variable);

#endif
