/* Thresholds of the evidence on maps. */
#ifndef ECOSWEEP_THRESHOLDS_GENERATIONS_H
#define ECOSWEEP_THRESHOLDS_GENERATIONS_H

/* ---- Repeats ---- */

/* The anchor is moved on when the path is this many times as old, so any period is met in time. */
static const double ANCHOR_AGEING = 1.5;
/* It is put this many generations before a segment's end, so that short periods show at once. */
static const int ANCHOR_LEAD = 16;
/* A generation this near to the anchor is worth Newton's method, */
static const double NEAR_REPEAT = 0.01;
/* and one this near is so at any cost. */
static const double EXACT_REPEAT = 1e-9;
/* Otherwise it may take this many generations of its own, */
static const double FREE_GENERATIONS = 64;
/* and one more for each so many of the path's, which are that much cheaper. */
static const double GENERATIONS_FOR_ONE = 32;
/* In e-folds of the tangent since the anchor: neighbours part, so no cycle is near. */
static const double PARTING_GROWTH = 3;
/* Most cycles are found within this many generations, before the tangent is needed. */
static const int GENERATIONS_BEFORE_TANGENT = 144;

/* ---- Periodic points ---- */

/* In e-folds: a lost population is put this far down, where its value is zero. */
static const double SUNK_DEPTH = 1000;
/* Newton's step in ln N is below −1 if the growth rate is still negative at N = 0. */
static const double LOSING_STEP = 0.9;
/* A point that misses itself by this little is periodic, and a growth rate this small is zero. */
static const double CLOSED_ORBIT = 1e-12;
/* A multiplier this near to 1 is neutral. */
static const double NEUTRAL_MAP = 1e-9;
/* An orbit that is back this near after fewer generations has that shorter period. */
static const double SHORTER_PERIOD = 1e-7;
/* A path that only rounding holds on a repelling orbit is moved this far off it. */
static const double NUDGE = 1e-6;
/* The path is caught only if it is this near, and the multiplier is much the same there. */
static const double CAUGHT_OFFSET = 0.03;
/* On a bifurcation the approach is a power of t. It is followed until this many times nearer. */
static const double CREEP_FACTOR = 3;

/* ---- Troughs ---- */

/* In e-folds: swings that nothing limits have crashed this far. */
static const double CRASH_DEPTH = 1000;
/* Troughs in a row, each deeper by more than the last, that show a lasting trend. */
static const int DEEPENING_TROUGHS = 3;
/* Fewer cannot take turns. */
static const int TURNING_POPULATIONS = 3;
/* A variable beyond this that is still rising is about to leave the range of numbers. */
static const double LARGEST_GENERATION = 1e200;

/* ---- The invariant circle ---- */

/* Generations with a tangent before the first window, and its length. Two windows then end as the
 * Lyapunov estimate is first reviewed. */
static const int GENERATIONS_BEFORE_WINDOW = 240;
static const double FIRST_WINDOW = 624;
/* Generations between looks at the length of the tangent. Few circles turn once in that many. */
static const int TANGENT_SPACING = 3;
/* Chaos would need a hundred million generations for its moments to agree this well. */
static const double CIRCLE_AGREEMENT = 1e-4;
/* A generation that comes this near to the anchor, for each one between, may be on a cycle. */
static const double CREEPING_REPEAT = 1e-7;
/* After more generations than this, any circle comes that near by chance. */
static const int CREEPING_LAG = 128;
/* In a window this long, a cycle that attracts by 1e-6 a generation shows in the tangent. */
static const double TELLING_WINDOW = 5e4;

#endif
