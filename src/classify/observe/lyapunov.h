/* The largest Lyapunov exponent by Benettin's method: a tangent runs beside the path and is
 * renormalised after each segment, and the logarithms of its growth add up. They are kept in
 * blocks, which give an error bar. Full blocks merge in pairs, so it can go on for any time. */
#ifndef ECOSWEEP_CLASSIFY_OBSERVE_LYAPUNOV_H
#define ECOSWEEP_CLASSIFY_OBSERVE_LYAPUNOV_H

#include "classify/observe/returns.h"

enum {
    LYAPUNOV_BLOCKS = 64
};

/* What a run of blocks shows. */
typedef struct {
    int first;
    int end;
    double duration;
    double log_growth;
    double error; /* the standard error of that */
} Span;

typedef struct {
    const Returns *returns;
    bool started;
    int number;         /* of estimates started, ever */
    int first_interval; /* at which it started, or may start */
    Interval blocks[LYAPUNOV_BLOCKS];
    double log_growth[LYAPUNOV_BLOCKS];
    int block_count; /* full ones */
    bool block_is_open;
    double block_steps;
    /* The open block's least and greatest numbers in lanes that hold the variables themselves.
     * Their logarithms wait until it closes. */
    double *lowest;
    double *highest;
    double *scale; /* of each coordinate of the tangent */
} Lyapunov;

void lyapunov_allocate(Lyapunov *lyapunov, const Returns *returns, Arena *arena);

/* Drops any estimate, and gives cycles their chance before the next. */
void lyapunov_begin(Lyapunov *lyapunov);

/* Whether an estimate that started at the last return could lead to a verdict by the end time. */
bool lyapunov_has_time(const Lyapunov *lyapunov);

/* Fills in the tangent to start with. */
void lyapunov_start(Lyapunov *lyapunov, double *tangent);

/* For an estimate that is expected to take this many returns: longer blocks need fewer reviews. */
void lyapunov_plan_for(Lyapunov *lyapunov, double returns);

/* True if enough has been added for the tests to look again. */
bool lyapunov_follow(Lyapunov *lyapunov, const Segment *segment);

/* Adds steps whose tangent's growth will come with the next segment. They must leave the block
 * open: it has room for fewer rows than the second gives. */
void lyapunov_include(Lyapunov *lyapunov, const Summary *summary);
int lyapunov_rows_to_go(const Lyapunov *lyapunov);

Span lyapunov_span(const Lyapunov *lyapunov, int first, int end);

/* All of the estimate but its first eighth, which is left out as a transient. */
static inline Span lyapunov_settled_span(const Lyapunov *lyapunov) {
    return lyapunov_span(lyapunov, lyapunov->block_count / 8, lyapunov->block_count);
}

static inline double lyapunov_returns(const Lyapunov *lyapunov) {
    return lyapunov->returns->intervals - lyapunov->first_interval;
}

#endif
