/* The time at which something happens between two times, by GSL's Brent solver. */
#ifndef ECOSWEEP_SOLVE_MOMENT_H
#define ECOSWEEP_SOLVE_MOMENT_H

/* Where `function` changes sign. `after` if it does not, or returns NaN on the way. */
double moment_find(double (*function)(double time, void *context), void *context, double before,
                   double after);

#endif
