/* Thresholds of the evidence for `unbounded`. */
#ifndef ECOSWEEP_THRESHOLDS_UNBOUNDED_H
#define ECOSWEEP_THRESHOLDS_UNBOUNDED_H

/* ---- Saturating terms ---- */

/* Rates measured over one e-fold are known no better than this share. */
static const double SAME_GROWTH = 0.2;
/* Of one term on another, far ahead; less is the error of the measured rates. */
static const double NOTICEABLE_GAIN = 1.02;
/* Past this, exp and tanh have shown their shape, and a sine all of its values. */
static const double LEVELLED_ARGUMENT = 10;
/* Growth rates of successive e-folds that agree to this share are steady. */
static const double STEADY_GROWTH = 0.02;

/* ---- E-fold records ---- */

/* A change in ln size, from one record to the next, that counts as rising or falling. */
static const double CLEAR_CHANGE = 0.1;
/* Over a broken number of swings, a mean wavers by this share of their width. */
static const double MEAN_WAVER = 0.02;
/* And a greatest size by this share, since the steps miss the very top. */
static const double TOP_WAVER = 0.002;
/* Changes that shrink by this factor have a finite sum. */
static const double SETTLING_RATIO = 0.9;
/* A number this large overflows in a product of a few. */
static const double VAST_SIZE = 1e100;
/* A record that lifts no typical size by this much was set by a spike. */
static const double LEADING_CHANGE = 0.5;
/* Close to a blow-up, a duration below this share of t is summed from the steps. */
static const double RESOLVED_DURATION = 1e-6;
/* Records with nothing to stop them that suffice if the growth rate has settled, */
static const int STEADY_RECORDS = 3;
/* and for powers of t and blow-up, whose rates never do. */
static const int ANY_RECORDS = 6;

/* ---- Steady rates ---- */

/* The forecast is given up once a rate, or a resting variable, has moved by this share. */
static const double FORECAST_SLACK = 0.25;
/* At its end, rates may change by this share of the fastest in a step. */
static const double STEADY_RATE = 1e-7;
/* In e-folds: how far the fastest drift is followed, */
static const double FORECAST_DISTANCE = 3e5;
/* and how far for the sake of a slow rise beside it. */
static const double LONGEST_FORECAST = 1e12;

/* ---- Running sums ---- */

/* Returns in a row at which a sum must have gained, before it is set aside. */
static const int SUMMED_RETURNS = 4;
/* Of the budget, for the others, once the outcome is certain. */
static const int SUMMED_PART = 4;
/* A rate below this share of its terms may be zero, as far as the attractor is known. */
static const double UNSEEN_SUM = 1e-4;

/* ---- Overflow ---- */

/* A variable that swings as it blows up stays within this factor of its peak. */
static const double PEAK_SLACK = 100;
/* The share of a logarithm's gain that is left for one that started far from zero. */
static const double LOGARITHMIC_GAIN = 0.01;

/* ---- The growing spiral ---- */

/* A gain that is this share of the one before has not shrunk. */
static const double LASTING_GAIN = 0.95;

#endif
