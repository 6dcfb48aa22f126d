/* Thresholds of the evidence for `chaos`, `torus` and `heteroclinic`. */
#ifndef ECOSWEEP_THRESHOLDS_APERIODIC_H
#define ECOSWEEP_THRESHOLDS_APERIODIC_H

/* ---- The Lyapunov estimate ---- */

/* Most cycles are found within this many returns, at half the cost of a step with a tangent. */
static const int RETURNS_BEFORE_TANGENT = 32;
/* So a verdict comes at most an eighth later than it could. */
static const int BLOCKS_BETWEEN_REVIEWS = 4;
/* Fewer returns show neither a torus nor who is lost. */
static const double RETURNS_BEFORE_REVIEW = 96;
/* The quickest verdict, a torus, takes this many times as long again. */
static const double TORUS_WINDOWS = 2;
/* With too little time for that, a path that does not repeat is left alone after this many returns,
 */
static const int RETURNS_BEFORE_PAUSE = 8;
/* until this many are left, which can still show rest or a cycle of several loops. */
static const double RETURNS_AFTER_PAUSE = 24;

/* ---- Neighbours that plainly part ---- */

/* The tangent takes these to turn the way that grows fastest, and to show its swing. */
static const int ALIGNING_RETURNS = 3;
/* In e-folds: a record length that rises by this much is more than a swing, */
static const double PLAIN_SEPARATION = 4;
/* and within this many returns it is more than the shear of a torus. */
static const int PLAIN_SEPARATION_RETURNS = 64;
/* Enough for every test of the returns to have had its chance. */
static const int CLOSELY_WATCHED_RETURNS = 12;
/* In e-folds: the parting is over once this much of its usual growth has failed to come. */
static const double MISSED_GROWTH = 12;
/* Volumes that change by less than this share in a return are kept. */
static const double LEAST_DIVERGENCE = 1e-3;
/* While they part, the tolerance is this many times looser. More would hide narrow windows of
 * cycles. */
static const double CHAOS_SLACK = 200;
/* In e-folds for each return. Below this the slack falls as the cube, since near the onset of chaos
 * noise σ gives an exponent like σ^0.37 (Crutchfield, Nauenberg and Rudnick, Phys. Rev. Lett. 46,
 * 1981). */
static const double STRONG_CHAOS = 0.5;
/* At most, between two reviews. They hold fewer returns than a stall takes to show. */
static const int SKIMMED_SEGMENTS = 10;

/* ---- Who is lost on an irregular path ---- */

/* In e-folds: chaos alone seldom carries a variable's tops this far. */
static const double CLEAR_TREND = 15;
/* Standard errors by which such a trend must stand out. */
static const double TREND_ERRORS = 4;
/* A variable holds its size if its top moves by less, in e-folds, from the first third to the last.
 * */
static const double HELD_SIZE = 0.5;
/* A smaller move still holds a verdict back if it stands out by this many standard errors, */
static const double DOUBT_ERRORS = 3;
/* unless it is below this many e-folds. */
static const double STILL_SIZE = 1e-3;

/* ---- Heteroclinic cycles ---- */

/* Measurements of ρ that must agree. */
static const int RATIOS_NEEDED = 2;
/* A smaller gain in length, as a share of it, may be the steps' error. */
static const double LEAST_LENGTHENING = 1e-4;
/* In e-folds: troughs this deep are spent beside saddles. */
static const double SADDLE_DEPTH = 30;
/* At most, for every species to have had its turn. */
static const int RETURNS_IN_A_ROUND = 3;
/* A trough this many times as deep as any before is a record. */
static const double DEEPER_TROUGH = 1.5;
/* Such records that show a lasting trend. */
static const int DEPTH_RECORDS = 3;
/* A path that has set no e-fold record since this part of its age is not growing. */
static const double BOUNDED_AGE = 10;

/* ---- Chaos ---- */

/* Chaos may be a transient, so it must last this long, times solver.patience. */
static const double CHAOS_RETURNS = 600;
/* Standard errors of the exponent that do after four times as long. */
static const double LATE_CERTAINTY = 5;
/* Those needed before that, so that the exponent is known to 7%. */
static const double CHAOS_CERTAINTY = 14;
/* This last part of the estimate must show at least half of the exponent. */
static const int LATE_PART = 6;
/* In e-folds, times solver.patience: how far neighbours must part. */
static const double CHAOS_GROWTH = 60;

/* ---- The torus ---- */

/* In e-folds of the tangent over a window. */
static const double NEGLIGIBLE_GROWTH = 0.05;
/* Under shear that time grows by 0.9 of a window; it must lie between this */
static const double LEAST_SHEAR = 0.5;
/* and this. */
static const double MOST_SHEAR = 1.2;
/* Chaos would need a billion returns to agree this well. */
static const double MOMENT_AGREEMENT = 5e-5;
/* Windows that disagree before the steps are suspected. */
static const int MISSES_BEFORE_TIGHTENING = 3;
/* Each window is this much longer than the last. */
static const double WINDOW_GROWTH = 1.3;
/* The tangent of a torus wanders by less than this, in e-folds, */
static const double TORUS_WANDER = 10;
/* and grows by less than this beyond its error. */
static const double TORUS_GROWTH = 3;

/* ---- Eliminated shares ---- */

/* In tolerances: a share below this has no digit left that can be trusted. */
static const double LOW_SHARE = 1e3;
/* A share that has risen to this has come back. */
static const double RETURNED_SHARE = 1e-2;

#endif
