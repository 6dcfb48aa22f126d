/* GSL's implicit BDF stepper, with the exact Jacobian and the vector stepper's measure of error. */
#ifndef ECOSWEEP_INTEGRATE_STIFF_BDF_H
#define ECOSWEEP_INTEGRATE_STIFF_BDF_H

#include <gsl/gsl_odeiv2.h>
#include <stdbool.h>

/* Each variable may be off by the tolerance times its floor plus its size, as in a lane. The caller
 * may change these between steps. */
typedef struct {
    double tolerance;
    const double *floor;
    const bool *is_logarithm;
} StiffAccuracy;

/* Remembers its last steps, so make a new one for each path. Both arguments must outlive it. */
gsl_odeiv2_driver *stiff_create(const gsl_odeiv2_system *system, const StiffAccuracy *accuracy);
void stiff_destroy(gsl_odeiv2_driver *stepper);

/* One step, not past `stop`. `step` is the size to try, and becomes the next one. On false the time
 * and state are as they were. */
bool stiff_step(gsl_odeiv2_driver *stepper, double *time, double stop, double *step, double *state);

#endif
