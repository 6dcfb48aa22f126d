/* The time at which something happens between two times, by GSL's Brent solver. */
#ifndef ECOSWEEP_NUMERIC_BRENT_H
#define ECOSWEEP_NUMERIC_BRENT_H

/* Where `function` changes sign. `after` if it does not, or returns NaN on the way. */
double brent_root(double (*function)(double time, void *context), void *context, double before,
                  double after);

#endif
