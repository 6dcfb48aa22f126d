/* Thresholds of the evidence for `equilibrium` and `extinct`. */
#ifndef ECOSWEEP_THRESHOLDS_EQUILIBRIUM_H
#define ECOSWEEP_THRESHOLDS_EQUILIBRIUM_H

/* ---- Newton's method ---- */

/* Over the path's age, this shift makes Newton's step an implicit one of a million times that age.
 * So a line of equilibria, where the Jacobian is singular, is met where the path would meet it. */
static const double NEWTON_SHIFT = 1e-6;
/* A shift below this share of the Jacobian is lost in its rounding. */
static const double LEAST_SHIFT = 1e-15;
/* In e-folds over the path's age: a population that falls more slowly is treated as still. */
static const double SLIGHT_FALL = 0.01;
/* Newton's step takes a dying population down by 1 of itself, or by 1/2 on its threshold. */
static const double DYING_STEP = 0.2;
/* In e-folds over the path's age: a population that moves faster is clearly not still. */
static const double CLEAR_DRIFT = 0.1;
/* A longer relative step shows that the equilibrium is not near. */
static const double NEWTON_REACH = 0.35;
/* What rounding the point by a few digits' last places does to a rate. */
static const double EXACT_RESIDUAL = 2e-15;
/* Quadratic convergence needs no more. */
static const int SIMPLE_ROOT_ITERATIONS = 10;
/* Enough for the linear convergence to a triple root. */
static const int NEWTON_ITERATIONS = 80;
/* Each step must be this much shorter than the last; toward a root of order m it is 1 − 1/m. */
static const double NEWTON_CONTRACTION = 0.9;
/* Rounding leaves a triple root this uncertain, so nearer points count as the same. */
static const double MULTIPLE_ROOT_BLUR = 1e-5;
/* Three steps this short have reached all that rounding allows. */
static const double SHORT_NEWTON_STEP = 1e-10;
/* A variable that Newton's method takes below this share of its present value may be zero. */
static const double VANISHING_SHARE = 0.05;
/* So may one that it takes below this share of its peak. */
static const double VANISHING_SIZE = 1e-9;
/* Rates that agree this well are the same, though worked out from logarithms of a million. */
static const double SAME_RATE = 1e-9;
/* A rate, or a jump in a slope, above this share of the Jacobian is no rounding. */
static const double NOTABLE_SLOPE = 1e-6;
/* In e-folds over the path's age: the path cannot show a slower rate. */
static const double UNSEEN_RATE = 1e-3;

/* ---- The basin ---- */

/* Each is √2 lower, so together they span a factor of a million. */
static const int DESCENT_PROBES = 40;
/* Two probes in a row within this share of the final rate end the descent. */
static const double NEAR_FINAL_RATE = 0.125;
/* A point this near is on the equilibrium. */
static const double NO_OFFSET = 1e-12;
/* The rounding of a rate less its linear part, as a share of the Jacobian. */
static const double REMAINDER_ROUNDING = 1e-14;

/* ---- Faint populations ---- */

/* A population's feedback on itself below this share of its parts is none. */
static const double NO_FEEDBACK = 1e-7;

/* ---- Rest under forcing ---- */

/* Scattered phases at which the point must be at rest. */
static const int FORCING_PHASES = 64;
/* A point found at one phase may miss by a few roundings at another. */
static const double FORCED_RESIDUAL = 1e-12;

/* ---- The approach ---- */

/* The rates may differ from their linear part by this share of the slowest decay. */
static const double LINEAR_ALLOWANCE = 0.25;
/* Steps at the edge of their stability keep a path this many tolerances from rest, */
static const double STEP_JITTER = 30;
/* but no more than this is allowed for it. */
static const double LARGEST_JITTER = 1e-4;
/* How near a line of equilibria the path must be, for its limit to be known to 1e-5. */
static const double LINE_DISTANCE = 3e-6;
/* The fewest steps to double the path's age, so that none carries it past a point that attracts
 * from one side only. */
static const double APPROACH_STEPS = 16;
/* An exponential approach soon comes this close. */
static const double CLOSE_TO_KINK = 1e-6;
/* One like 1/t is followed only this far. */
static const double CLOSE_TO_THRESHOLD = 1e-2;
/* Checks in a row that must find the same point, */
static const int SIGHTINGS = 3;
/* while the path comes this many times nearer. */
static const double APPROACH_FACTOR = 10;
/* Within this distance a path or a push changes nothing that is stored. */
static const double NEAR_POINT = 1e-3;
/* In e-folds of growth: a saddle that has not been left by then never will be, since no double is
 * that small. */
static const double SADDLE_PATIENCE = 2000;
/* Steps enough for a decline to have sunk below rounding. */
static const int LONG_PATH = 1000;
/* Growth through this many records, that has only now slowed below rounding, has not stopped. */
static const int LONG_GROWTH = 2;
/* It must have ended before this part of the path's age. */
static const double LONG_AGO = 100;

/* ---- Degenerate decay ---- */

/* A variable that moves by less between two looks at it is at rest. */
static const double STILL_CHANGE = 1e-6;
/* A variable this far below its peak would have been settled at a regular point long ago. */
static const double PAST_NEWTON = 1e-30;

/* ---- The dying spiral ---- */

/* An interval within this share of the linear period is one turn round the focus. */
static const double ONE_TURN = 0.1;
/* The rates may differ from their linear part by this share of the frequency if the decay is nearly
 * the linear one, */
static const double LINEAR_SPIRAL = 0.15;
/* and otherwise by this share. */
static const double WEAK_SPIRAL = 0.03;
/* Fewer steps in a turn would damp it by themselves. */
static const int FEWEST_TURN_STEPS = 24;

#endif
