/* Thresholds of the Poincaré section and its returns, and of the evidence for `cycle`. */
#ifndef ECOSWEEP_THRESHOLDS_PERIODIC_H
#define ECOSWEEP_THRESHOLDS_PERIODIC_H

/* ---- Conserved sums ---- */

/* An eigenvalue below this share of the largest is zero. */
static const double NULL_EIGENVALUE_SHARE = 1e-12;

/* ---- Floquet multipliers ---- */

/* A multiplier this near to 1 is neutral, as far as the tightest tolerance can show. */
static const double NEUTRAL_MULTIPLIER = 1e-5;
/* One this near needs that tolerance. */
static const double DOUBTFUL_MULTIPLIER = 1e-3;

/* ---- The section ---- */

/* An extremum must stand out from the error of a step by this factor. */
static const double PROMINENCE = 100;
/* A looser tolerance hides no larger extrema than this one does. */
static const double LOOSEST_WIGGLE = 1e-5;
/* Extrema without a crossing, after which the first section is given up: two whole swings. */
static const int FIRST_PATIENCE = 4;
/* In e-folds: a cycle this wide is far from a focus. */
static const double WIDE_CYCLE = 3;
/* Such a cycle's level may lie this share of its range from an edge. */
static const double LEAST_ROOM = 0.05;

/* ---- Returns ---- */

/* As a share of a step: a skimmed crossing is good to about the square of this. */
static const double ROUGH_CROSSING = 0.03;
/* In e-folds: a trough deeper than this magnifies errors in proportion. */
static const double DEEP_RANGE = 10;
/* The stiff stepper's errors run this much above RK4's at one tolerance. */
static const double IMPLICIT_NOISE = 10;
/* The relative error allowed in a cycle's period and range: a fifth of what is promised. */
static const double CYCLE_PRECISION = 2e-4;
/* An offset or a change of period this small, as a share of the cycle's own, leaves it the same
 * cycle. */
static const double RANGE_SHARE = 0.02;
/* A variable that swings by less than this share of itself is held to that share. */
static const double LEAST_RANGE = 1e-3;
/* A displacement this many times the noise is real. */
static const double ABOVE_NOISE = 3;
/* Two falls that agree to this share are steady. */
static const double STEADY_FALL = 0.1;
/* A variable that hardly moves is measured against this share of the widest swing. */
static const double LEAST_WEIGHT = 0.01;

/* ---- Returns that repeat ---- */

/* A longer lag is preferred if its returns are this many times closer. */
static const double MUCH_CLOSER = 4;
/* Weighted distance at which two returns are one point. */
static const double SAME_RETURN = 1e-4;
/* A move below 1e-5 may be the steps' error. */
static const double LEAST_SQUARED_SLIDE = 1e-10;
/* A short, straight way in this many moves may well end at a cycle that barely attracts. */
static const int CREEPING_MOVES = 7;
/* Returns this close may be near a cycle, which is worth a try now and then. */
static const double LOOSE_RETURN = 0.03;
/* A way whose chord is this share of its length is straight. */
static const double STRAIGHT_SHARE = 0.9;

/* ---- Tolerance ---- */

/* Below this, rounding is as large as the error of a step. */
static const double TIGHTEST_TOLERANCE = 1e-11;
/* A looser tolerance than this gets no more slack than this one does. */
static const double LOOSEST_WITH_SLACK = 1e-7;
/* Returns that leap about get a tolerance this many times looser, which leaves them good to 1e-3,
 */
static const double TRANSIENT_SLACK = 100;
/* until this many after the tangent has started. */
static const double LOOSE_RETURNS = 48;
/* After that the averages of a torus, or a window in the chaos, need them ten times better. */
static const double AVERAGING_SLACK = 10;
/* Before there is a section, the cubics through the rows get this much; the steps get none. */
static const double OPENING_ROW_SLACK = 10;
/* In the plane, a swing of this many e-folds, or times the variable's peak, */
static const double WIDE_SWING = 0.3;
/* gets this much slack, */
static const double PLANAR_SLACK = 10;
/* for this many returns. */
static const int LOOSE_PLANAR_RETURNS = 8;
/* An oscillation wider than one part in this many gets the usual tolerance. */
static const double AMPLITUDE_HEADROOM = 10;
/* The smallest get this share of it. */
static const double SMALL_CYCLE_TIGHTENING = 1e-4;
/* A run is allowed this many segments more than its return should take. */
static const int SPARE_SEGMENTS = 4;
/* A Lyapunov estimate waits at least this long after an extrapolation, since another may follow. */
static const int RETURNS_AFTER_SKIP = 8;
/* Returns this close belong to an oscillation that changes slowly. */
static const double NEAR_RETURN = 0.1;
/* After this many intervals with no crossing, the oscillation is over. */
static const double MISSED_RETURNS = 4;
/* What happened after this part of the path's age is recent. */
static const double RECENT_AGE = 3;
/* A record after this share of the path's age is part of what is happening now. */
static const double JUST_NOW = 0.99;
/* A long run of fixed steps is not watched past this many returns that do not repeat. */
static const int IRREGULAR_RETURNS = 4;
/* Returns this close nearly repeat. */
static const double REPEATING_RETURN = 0.01;

/* ---- Checks that can wait ---- */

/* In a path's first so many steps, */
static const int SETTING_OUT_STEPS = 200;
/* a population that has risen by this factor */
static const double FAST_RISE = 1.15;
/* in this many of them is too far from rest for Newton's method to be worth its time. */
static const int LATEST_STEPS = 8;

/* ---- Chatter ---- */

/* Steps near a point of rest may wobble for a few returns, but not for this many. */
static const int CHATTER_RETURNS = 20;

/* ---- The planar cycle ---- */

/* A run from beside the path may take this many times the steps of its last interval. */
static const double TRIAL_LENGTH = 3;
/* A displacement this many times the noise can be measured. */
static const double CLEAR_OF_NOISE = 10;
/* The bend of the return map over its range, for each unit of slope, until it has been measured. */
static const double UNMEASURED_BEND = 30;
/* A measured bend counts as at least this, */
static const double LEAST_BEND = 1;
/* and as this many times what was measured. */
static const double BEND_SAFETY = 3;
/* A return that covers this share of the way to the cycle can be extrapolated. */
static const double STRONG_CONTRACTION = 0.3;
/* In e-folds: at this amplitude the cubic terms of a weak focus show. */
static const double FAR_OUT = 0.05;
/* For a variable with no such scale, this many times its present range serves. */
static const double FAR_OUT_RANGES = 100;
/* A neighbour with another period is tried again at this share of its distance. */
static const double NEARER_NEIGHBOUR = 0.1;
/* Slack may leave this much noise in a figure; the true error is a tenth of that bound. */
static const double FELT_SLACK = 2e-3;
/* Beyond that the cycle is measured again, at the usual tolerance over this. */
static const double END_OF_SLACK = 2;
/* Evidence too close to call is gathered again at a tolerance this many times tighter. */
static const double TIGHTENING = 100;

/* ---- Extrapolation of the return map ---- */

/* Off the plane, returns that must creep before the first skip. */
static const int CREEPING_RETURNS = 4;
/* After this many that creep by about their noise, a tighter tolerance is to show it. */
static const int HIDDEN_RETURNS = 32;
/* A skip moves a variable by at most this share of its range. */
static const double LONGEST_SKIP = 0.15;
/* A drifting population may also move by this share of its depth, since it is ever less felt. */
static const double DEPTH_SKIP = 0.3;
/* Off the plane, fewer intervals do not pay for the wait after a skip. Half as many count as
 * creeping. */
static const double WORTHWHILE_SKIP = 6;
/* In the plane a skip costs nothing, so any that goes past the next return is taken. */
static const double LEAST_SKIP = 1.05;
/* After a skip that fails, the next are this many times shorter, */
static const double SKIP_PENALTY = 4;
/* The displacement after a skip may be this many times the one before. */
static const double ALIKE_DISPLACEMENT = 3;
/* Off the plane it lands a little beside the curve, and may fall back to it by this much. */
static const double SKIP_WAKE = 0.05;
/* The interval after it may be longer or shorter by this factor. */
static const double ALIKE_DURATION = 1.5;
/* Each skip that holds lets the next be this much longer again. */
static const double SKIP_REWARD = 1.25;

/* ---- Shooting ---- */

/* A small variable that Newton's method takes below this share of itself is zero on the orbit. */
static const double VANISHING_ORBIT = 0.01;
/* A forced orbit this small may be a point at rest. */
static const double STILL_ORBIT = 1e-2;
/* Returns before the first attempt from a loose repeat; the wait then doubles. */
static const int FIRST_LOOSE_ATTEMPT = 12;
/* A run with a tangent may take this many times the path's steps, */
static const double SHOT_LENGTH = 10;
/* and this many more, since a path near rest takes few. */
static const double SHOT_SPARE_STEPS = 1000;
/* Returns this close are always worth an attempt. */
static const double CLOSE_RETURN = 2e-3;
/* Chaos often repeats once by chance, so a longer lag than this must have nearly repeated before.
 */
static const int SHORT_LAG = 2;
/* A loose attempt waits until the path is this many times as long as its orbit. */
static const int LOOSE_ATTEMPT_COST = 8;
/* A shorter orbit must miss by this many times the error, for the period to be the least. */
static const double CLEAR_MISS = 20;
/* A multiplier may change over an orbit's range by this, times the square of its crossings. */
static const double ORBIT_BEND = 50;
/* Newton's method needs no more from a return that nearly repeats. */
static const int SHOOTING_ITERATIONS = 6;

/* ---- Bursts ---- */

/* A few bursts of fewer spikes fit in the longest lag, and many in a Lyapunov estimate. */
static const int BURST_SPIKES = 40;
/* With this many, one spike more or less is a small change in the slow variables. */
static const int DELICATE_SPIKES = 20;
/* Chaos among such bursts must survive a tolerance this many times tighter. */
static const double BURST_TIGHTENING = 100;
/* A pause is this many times the mean time between the spikes before it. */
static const double PAUSE_LENGTH = 8;
/* Spikes that go on for this many of the longest bursts are bursts no more. */
static const int ENDLESS_BURST = 4;

#endif
