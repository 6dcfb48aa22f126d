/* The points at which the path came back to the section, which are iterates of the Poincaré map,
 * and what it did between the last two. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_RETURNS_H
#define ECOSWEEP_CLASSIFY_OBSERVE_RETURNS_H

#include "classify/observe/section.h"

enum {
    RETURNS_KEPT = 256,
    LONGEST_LAG = RETURNS_KEPT / 2 - 1, /* the most crossings that a cycle can be seen to have */
};

typedef struct {
    const Dynamics *dynamics;
    const Section *section;
    double *points;
    double *times;
    int count;     /* in an unbroken run */
    int intervals; /* in all */
    int present;   /* variables */
    int lead;      /* the one that moved most and is not faint, or −1 */
    bool drifted;  /* by so little that only a tightened tolerance could show it */
    /* Of the last interval, for each coordinate: */
    double *displacement;
    double *weight;  /* what a displacement is measured against: about the interval's range */
    double *noise;   /* the displacement that the errors of its steps could make */
    bool *is_faint;  /* a population that stayed far below its peak */
    double *decline; /* the growth rate of a population that fades steadily, else 0 */
    double duration;
    double amplitude; /* the largest relative range */
    /* The interval before, which an extrapolation may have left far behind. */
    bool has_previous;
    double *previous_start;
    double *previous_displacement;
    Interval previous;
} Returns;

void returns_allocate(Returns *returns, const Section *section, Arena *arena);
void returns_begin(Returns *returns);

/* Drops the run of returns, after a break in the path or a change of section. */
void returns_forget(Returns *returns);

/* Adds the section's last crossing. True if it ends a whole interval, which is then measured. */
bool returns_add(Returns *returns, const Segment *segment);

/* Adds it, and leaves the measurements as they are. */
void returns_add_unmeasured(Returns *returns);

/* Makes the last interval the previous one. */
void returns_shift(Returns *returns);

/* Starts a new run at a point on the section, and keeps the previous interval. */
void returns_restart(Returns *returns, double time, const double *point);

/* The return `age` crossings ago, which must be below `count` and RETURNS_KEPT. */
static inline const double *returns_point(const Returns *returns, int age) {
    return returns->points +
           (size_t)((returns->count - 1 - age) % RETURNS_KEPT) * returns->dynamics->count;
}

static inline double returns_time(const Returns *returns, int age) {
    return returns->times[(returns->count - 1 - age) % RETURNS_KEPT];
}

/* Of the intervals that are kept; there must be one. */
static inline double returns_mean_duration(const Returns *returns) {
    int oldest = (returns->count < RETURNS_KEPT ? returns->count : RETURNS_KEPT) - 1;
    return (returns_time(returns, 0) - returns_time(returns, oldest)) / oldest;
}

/* Two variables move and nothing is forced, so the Poincaré map is a map of one number. */
static inline bool returns_are_planar(const Returns *returns) {
    return returns->present == 2 && returns->section->variable >= 0;
}

/* The growth rate over `lag` returns of a population that is far below its peak and has fallen by
 * the same amount twice running; else 0. */
double returns_decline(const Returns *returns, int variable, int lag);

/* False where the flow keeps volumes: nothing draws the path back, and errors add up to a drift.
 * There must be a return. */
bool returns_are_dissipative(const Returns *returns);

/* What makes a change in this coordinate a relative one. */
double returns_size(const Returns *returns, const Interval *interval, int variable);

/* The error that an interval's steps could make in a coordinate. */
double returns_noise(const Returns *returns, const Segment *segment, const Interval *interval,
                     int variable);

/* How far off a cycle an interval may start, in this coordinate, and still give its period and
 * range. */
double returns_precision(const Returns *returns, const Interval *interval, int variable);

#endif
