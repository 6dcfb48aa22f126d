/* Thresholds for models of many species. */
#ifndef ECOSWEEP_THRESHOLDS_COMMUNITY_H
#define ECOSWEEP_THRESHOLDS_COMMUNITY_H

/* With more variables than this, Newton's method and eigenvalues cost more than many steps, so
 * cheaper tests come first. */
static const int LARGE_COMMUNITY = 24;
/* With more than this, and few links among them, they cost more than thousands of steps. */
static const int VAST_COMMUNITY = 200;
/* Few links: the Jacobian is filled to less than this share. */
static const double SPARSE_FILL = 0.1;
/* Where it swings they wait until no variable would move by this share of its peak in the path's
 * age. */
static const double VAST_STILLNESS = 1e-3;
/* The leading eigenvalue alone is found to this share of the Jacobian's largest entry, */
static const double PERRON_ACCURACY = 1e-11;
/* and serves if it is this many times as far from zero. */
static const double PERRON_CLEARANCE = 100;
/* A rate below this share of its terms may be only the error of the steps. */
static const double STEP_NOISE = 1e-5;
/* In e-folds over the path's age: a species on its threshold falls this fast, and the lost faster.
 */
static const double THRESHOLD_FALL = 1;
/* A species within this many e-folds of its peak is a common one, */
static const double COMMON_DEPTH = 3;
/* and half of those must move by less than this, in e-folds over the path's age. */
static const double COMMON_DRIFT = 0.3;
/* Slopes by a lost species are taken this many e-folds below its peak, where they have their limit.
 */
static const double SLOPE_DEPTH = 27;
/* Near a solution, exchanging all that are on the wrong side ends in two or three rounds. */
static const int MOST_EXCHANGES = 8;
/* A species is fast if its own rate is this many times the largest disturbance that is left. */
static const double FAST_MARGIN = 3;
/* At most this share of the populations may be slow. */
static const double SLOW_SHARE = 0.5;
/* The linear forecast must hit the true equilibrium to this share of that disturbance. */
static const double FORECAST_MISS = 0.1;
/* A population below this share of its size at the start of a segment has faded, */
static const double FADED_SHARE = 0.02;
/* and may change by this many e-folds in a step. Its cubic then stays within a tenth of it. */
static const double FADED_FALL = 2.2;
/* Squared errors are averaged over a community. One of many may be all that moves, so their sum is
 * divided by no more than this. */
static const double LARGEST_CROWD = 100;
/* While populations that all interact sort out their survivors, and until they swing, the tolerance
 * is this many times looser. No figure is taken from that part of the path. */
static const double SORTING_SLACK = 100;
/* A community that takes more steps than this is doing something else. */
static const int SORTING_STEPS = 1000;
/* Steady growth sets records often. In a large community a forecast of it waits for one within this
 * last share of the path's age. */
static const double RECENT_RECORD = 0.2;
/* Many large communities never settle. Unless `solver.max_steps` is given, steps times the entries
 * of the matrices stay within this, which is a few seconds of work, */
static const double STEPS_TIMES_ENTRIES = 2e9;
/* though any community may take this many, which is twenty times what settling takes. */
static const double FEWEST_STEPS = 2e4;

#endif
