/* Thresholds of the evidence from a path's course over many doublings of t. */
#ifndef ECOSWEEP_THRESHOLDS_ASYMPTOTE_H
#define ECOSWEEP_THRESHOLDS_ASYMPTOTE_H

/* Of the times of two epochs, at least. */
static const double EPOCH_RATIO = 2;
/* A gain that shrinks more slowly than this power of 1/t has no sum within the range of doubles. */
static const double SLACKENING = 1e-3;
/* A steady change as slow as this power of t comes to under 1% by the last time that doubles hold.
 */
static const double LEAST_EXPONENT = 1e-5;
/* The share by which the steps' error, and rounding in terms that cancel, can move an exponent. */
static const double EXPONENT_NOISE = 2e-5;
/* A course that has lasted for this factor in t without gathering pace counts, however little the
 * variable has moved. */
static const double LONG_COURSE = 1e5;
/* A path that nothing has moved for that long, and for this many epochs, is at rest even where
 * rounding keeps Newton's method from saying so. */
static const int STILL_EPOCHS = 3;
/* A term gains on another if their ratio rises by this share of the path's own rise or fall, */
static const double CLEAR_GAIN = 0.02;
/* or by any share that stays within this factor from one epoch to the next. */
static const double LASTING_EXPONENT = 0.98;
/* A rate this small beside its terms is all but lost in their rounding. */
static const double POWER_LAW_RATE = 1e-11;
/* A path that takes this many steps without doubling t is held back by that rounding. */
static const int STALLED_STEPS = 2000;
/* With nothing shown, it is given this part of its budget. */
static const int STALLED_PART = 40;
/* In e-folds over the path's age: neighbours that part no faster than this move with the path. */
static const double ALGEBRAIC_PARTING = 3;

#endif
