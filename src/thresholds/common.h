/* The ideas that several kinds of evidence share, with one number for each. The other files of this
 * folder hold the thresholds of one kind. None has units: each compares like with like. */
#ifndef ECOSWEEP_THRESHOLDS_COMMON_H
#define ECOSWEEP_THRESHOLDS_COMMON_H

/* A rate below this share of the terms that make it is zero to within rounding. */
static const double ROUNDING_SHARE = 1e-13;
/* Just above underflow, with room for a few products and quotients. */
static const double SMALLEST_NUMBER = 1e-290;
/* ln N for a population that is still a number, but at the very end of the range of doubles. */
static const double UNDERFLOW_DEPTH = -600;

/* In tolerances: the most by which a cubic through two rows can miss the path. */
static const double CUBIC_NOISE = 30;

/* A fall that is steeper than this power of t is exponential. */
static const double PLUNGE = 10;

/* ---- Depths, in e-folds below a variable's peak ---- */

/* It may be on its way out, so it is worth testing whether it is lost. */
static const double FAINT_DEPTH = 7;
/* The others feel it less than the error of a step, 2e-9 against 1e-7. */
static const double UNFELT_DEPTH = 20;
/* It is within a few roundings of what it was: 7e-13. */
static const double ROUNDING_DEPTH = 28;
/* A move this far, down or up, puts terms beyond each other's rounding: 4e-18 against 1e-16. */
static const double OUT_OF_REACH = 40;
/* A rise or a fall is probed this far on, to see whether it would last. */
static const double LOOK_AHEAD = 100;
/* No cycle is known to have troughs this deep; and it is where a lost population is put, since N is
 * then zero while differences of such logarithms keep ten digits. */
static const double BOTTOMLESS_DEPTH = 1e6;

#endif
