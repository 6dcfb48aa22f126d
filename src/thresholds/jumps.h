/* Thresholds for switches and events. */
#ifndef ECOSWEEP_THRESHOLDS_JUMPS_H
#define ECOSWEEP_THRESHOLDS_JUMPS_H

/* ---- Times ---- */

/* Times this close, as a share of their size, differ only by rounding: 3·0.1 and 0.3, say. */
static const double SAME_INSTANT = 1e-14;
/* Periods whose ratio is this close to a whole number repeat together, */
static const double SAME_PERIOD = 1e-12;
/* if they do so within this many of the longest. */
static const int LARGEST_PERIOD_MULTIPLE = 64;
/* A term in t that changes by less than this share from now on has settled. */
static const double SETTLED_TERM = 1e-10;
/* That is looked at up to this time, */
static const double FARTHEST_LOOK = 1e30;
/* at times this far apart, */
static const double FAR_LOOK_RATIO = 30;
/* but within this factor of the path's age, */
static const double NEAR_FUTURE = 300;
/* only this far. */
static const double NEAR_LOOK_RATIO = 1.1;

/* ---- Finding a crossing ---- */

/* A guard that comes near its bound and turns back is followed on this many halvings of the step;
 */
static const int GRAZING_HALVINGS = 7;
/* one that ends beyond it, on this many, since the last of a pile of bounces is very short. */
static const int CROSSING_HALVINGS = 40;
/* The path is put past the bound by about this share of the step, */
static const double CROSSING_OVERSHOOT = 1e-13;
/* and by this many times more whenever rounding hides that. */
static const double OVERSHOOT_GROWTH = 8;
/* Newton's method needs three or four; the rest are for bisection. */
static const int CROSSING_ITERATIONS = 60;
/* Guards that are crossed within this share of a step are crossed together. */
static const double SAME_CROSSING = 1e-9;

/* The step after a crossing is at most this share of the way from the one before, so that the path
 * between two crossings has rows of its own; */
static const double STEP_AFTER_CROSSING = 0.25;
/* but at least this share of the step that crossed. */
static const double LEAST_STEP_KEPT = 0.1;

/* ---- One instant ---- */

/* Each event may fire, and each mode change, this often before time has to move on. */
static const int TURNS_IN_AN_INSTANT = 100;
/* The pull toward a sliding surface is this many times the fastest rate, so it is never slowest. */
static const double SLIDING_PULL = 2;

/* ---- Rest beside a guard ---- */

/* On its way to rest a path may swing this many times as far out as it is now. */
static const double OVERSHOOT = 4;
/* A path this near to rest has no room left in which to meet a guard. */
static const double ON_THE_BOUND = 1e-9;

/* An orbit whose range is below this many times Newton's step may be a point at rest, */
static const double UNRESOLVED_RANGE = 10;
/* and one whose range is below this share of its size is. */
static const double NO_RANGE = 1e-10;

/* ---- Totals and observables ---- */

/* In e-folds of the slowest decay: a total is looked at this often, */
static const double TOTAL_WINDOW = 4;
/* for as long as it gains less than this share of what it gained before, */
static const double SLOWING_TOTAL = 0.7;
/* until it gains less than this share of itself. */
static const double SETTLED_TOTAL = 1e-7;
/* Means over two laps that agree to this share are those of the cycle. */
static const double SETTLED_MEAN = 2e-5;
/* Neither reading goes on for more windows than this. */
static const int MOST_WINDOWS = 50;
/* An irregular path is observed for this share of the time that its verdict took. */
static const double OBSERVED_SHARE = 1;

/* ---- Jumps that pile up ---- */

/* A gap between two crossings of a guard that is below this share of the one before has shrunk. */
static const double SHRINKING_GAP = 0.99999;
/* While they shrink, a cycle is in doubt if they are down to this share of the longest, */
static const double QUICKENED_SHARE = 0.1;
/* or if its relative range is below this. */
static const double SMALL_SWING = 0.03;
/* After this many in a row, */
static const int PILED_GAPS = 8;
/* and down to this share of the longest, they pile up. Much further, and crossings are lost. */
static const double PILED_SHARE = 1e-6;

#endif
