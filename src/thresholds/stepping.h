/* Thresholds of the integrator. */
#ifndef ECOSWEEP_THRESHOLDS_STEPPING_H
#define ECOSWEEP_THRESHOLDS_STEPPING_H

/* ---- Logarithms ---- */

/* A fixed step is classical RK4 on N for as long as doubles can hold it. */
static const double FIXED_STEP_RANGE = 1e270;
/* Beyond this factor either way, a product of a few populations could leave the range of doubles,
 * so ln N takes over. */
static const double PLAIN_RANGE = 1e70;

/* ---- Fixed steps ---- */

/* Of fixed steps to an end time, only this last part is watched for evidence, */
static const int WATCHED_PART = 8;
/* but no fewer than these. */
static const int LEAST_WATCHED_STEPS = 1024;
/* In one block; a longer one would hold the thread from its other lanes. */
static const int UNRECORDED_STEPS = 512;
/* Fewer steps are not worth saving on. */
static const int SHORT_RUN = 10000;
/* A step this close to the HPM series is fine enough for a coarse record to follow the path. */
static const double FINE_STEP_GAP = 1e-8;
/* In blocks; a path is looked at between legs. */
static const int LONGEST_LEG = 16;
/* Of a fixed step from the HPM series, anywhere on the path; */
static const double LARGEST_GAP = 0.05;
/* and on a moving attractor. */
static const double LARGEST_FINAL_GAP = 1e-3;
/* Enough to see whether a path that fixed steps lost is unbounded. */
static const int RERUN_STEPS = 200000;

/* ---- Step control ---- */

/* The tangent needs this many times less accuracy than the path. */
static const double TANGENT_SLACK = 100;
/* A step is no longer than the path's age, or at first this many first steps, so that the checks
 * see every stage of a decay. */
static const double EARLY_STEP_GROWTH = 1e3;
/* The pair could follow a power of t by such steps until its rate is lost in rounding, in fewer
 * segments than show that power. So it takes this many. */
static const int PAIR_STEPS_IN_AN_AGE = 8;
/* With no scale at all, a step grows until it meets one; under forcing it must start this short. */
static const double UNKNOWN_RATE = 1e15;

/* At a tighter tolerance than this, HPM steps are the faster even while they must fill rows. */
static const double SERIES_BEATS_RK4 = 5e-8;
/* Cubics this good through the rows of an HPM step give a cycle's figures to their precision. */
static const double ROW_TOLERANCE = 1e-7;

/* ---- The HPM check ---- */

/* A gap below this share of the tolerance says no more about the step. */
static const double NEGLIGIBLE_GAP = 1e-4;

/* Beside steps of a higher order, an RK4 step first covers this share of a row, */
static const double RK4_SHARE = 0.5;
/* or this many e-folds times the fourth root of the tolerance. */
static const double RK4_TREND = 4;
/* It is cut this often at most to meet the tolerance. */
static const int GAP_TRIES = 8;

/* ---- The recursive check ---- */

/* The approximation's horizon is where it is this far off. */
static const double HORIZON_GAP = 0.01;
/* An approximation that holds for this many steps has no horizon worth the name. */
static const int HORIZON_STEPS = 400;
/* The error that one of those steps may add: far below the gap that is looked for. */
static const double HORIZON_STEP_ERROR = 1e-4;

/* ---- Error floors ---- */

/* The floor, as a share of a size that is only guessed. */
static const double FIRST_FLOOR = 1e-2;
/* As a share of its size in the last segment, for a variable that passes through zero; */
static const double SIGNED_FLOOR = 0.3;
/* and for one that has not, whose troughs may matter. */
static const double UNSIGNED_FLOOR = 1e-3;
/* Steps of the fifth order are as long as RK4's at a tolerance this many times looser. */
static const double PAIR_STRIDE = 16;
/* For one that is falling for good: high enough that stability alone limits the steps. */
static const double RELEASED_FLOOR = 1e4;
/* Only a floor below this share of the peak can be in the rounding. */
static const double SMALL_FLOOR = 1e-6;
/* One that falls along with its own terms keeps its digits: its rounding stays below this share of
 * it. */
static const double FELT_ROUNDING = 1e-10;

/* Smooth paths have more than this share of their steps accepted, and noisy ones fewer. */
static const double CLEAN_SEGMENT = 0.9;
/* With fewer than this, something other than accuracy rejects them. */
static const double SPOILT_SEGMENT = 0.6;

/* ---- Rescaling in troughs ---- */

/* A trough is followed through this many, which is 2,700 e-folds. */
static const int FOLLOWED_RESCALINGS = 10;
/* In variables: a larger model is not worth the eigenvalues that show a fall to be for good. */
static const int LARGEST_ASSESSED = 64;
/* Variables that drive each other are never farther apart in size. */
static const double COMPANION_RANGE = 1e20;
/* One that would grow by this factor in a step is driven from outside its group. */
static const double DRIVEN_GROWTH = 1e6;
/* Below this share of its peak a variable is scaled up, */
static const double LOWEST_SHARE = 1e-190;
/* or this, where a product of two such must not underflow before it is divided; */
static const double LOWEST_RATIO_SHARE = 1e-140;
/* and above this share, well before it is felt, down again. */
static const double HIGHEST_RESCALED_SHARE = 1e-35;

/* ---- Failures ---- */

/* A value or a time past this is about to overflow. */
static const double LARGEST_VALUE = 1e280;
/* A segment of RK4 steps that moves t by less than this share of itself is getting nowhere. */
static const double SLOW_TIME = 1e-9;
/* In e-folds over the path's age: a population that falls this fast is reaching zero. */
static const double FINITE_TIME_PLUNGE = 1e12;
/* Under forcing, rounding in a divisor that tends to zero can hold the steps back before that. Then
 * this depth, */
static const double HELD_DEPTH = 1e4;
/* this plunge */
static const double HELD_PLUNGE = 1e8;
/* and this many slow segments show the same. */
static const int HELD_SEGMENTS = 16;
/* A blow-up needs a few hundred segments to overflow, after time has stopped moving. */
static const int SLOW_SEGMENTS = 1000;
/* As a share of the first step: where to start if the last try was rejected. */
static const double RETRY_STEP = 1e-20;

/* ---- Checks ---- */

/* A check is due once the path is this many times as old as at the last, */
static const double CHECK_AGEING = 5;
/* or has grown by this part of its segments, */
static const int CHECK_PART = 3;
/* or by this many, for each four variables. */
static const int LONGEST_CHECK_GAP = 128;
/* Under step control, for as long as the series has found nothing amiss. */
static const int CHECKS_TO_A_SERIES = 5;

/* ---- Stiffness ---- */

/* After this many, the implicit stepper is not tried again. */
static const int STIFF_FAILURES = 8;
/* An accurate step changes a variable by about this share of itself. */
static const double ACCURATE_CHANGE = 0.05;
/* Most paths that settle have done so by now, and fewer steps are not worth a change of lanes. */
static const int STEPS_BEFORE_STIFF = 150;
/* An end time this few segments away is reached sooner as the path is going. */
static const double SEGMENTS_WORTH_A_CHANGE = 16;
/* Implicit steps must promise to be this many times longer. */
static const double STIFF_GAIN = 10;
/* Checks in a row that end the implicit steps, which a brief fast phase should not. */
static const int VOTES_FOR_EXPLICIT = 8;

/* ---- Terms in t ---- */

/* A step that sees a term change by less than this share of its range ends on the flank of any
 * pulse, where step control finds it. */
static const double PULSE_SHARE = 0.33;
/* As a share of t: anything sharper is a jump, which no step can resolve. */
static const double NARROWEST_PULSE = 1e-10;
/* Over a span of time within this ratio, the bounds are taken at their word. */
static const double FINEST_SPAN = 1.002;
/* Terms in t are followed until it is this many times its present value, or this many units if that
 * is later. */
static const double FAR_FUTURE = 1e15;
/* A forcing that repeats is compared only this many times its age ahead, since farther on its phase
 * rounds. */
static const double PERIODIC_REACH = 1e3;
/* The fewest, with which a cubic follows a sine to 1e-5. */
static const int STEPS_IN_A_PERIOD = 24;
/* Half as many serve the pair of Dormand and Prince, which measures its cubics itself. */
static const int PAIR_STEPS_IN_A_PERIOD = 12;
/* Under aperiodic forcing, the fewest to double t, for terms that have no bounds. */
static const int STEPS_IN_AN_AGE = 64;

/* ---- Conservation laws ---- */

/* Shares that add up this well were meant to, as when thirds are typed with ten digits. */
static const double ON_PLANE = 1e-9;
/* In tolerances: the most that the steps of one segment can drift from a law. */
static const double LARGEST_PROJECTION = 1e3;

#endif
