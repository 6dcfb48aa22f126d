#include "trace/stepping/scheme.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

static int give_rates(double time, const double *change, double *rates, void *step) {
    step_rates(step, time, change, rates);
    return GSL_SUCCESS;
}

static void *reference_create(const System *system, int terms) {
    (void)terms;
    return gsl_odeiv2_step_alloc(gsl_odeiv2_step_rk8pd, system->variable_count);
}

static void reference_destroy(void *stepper) {
    gsl_odeiv2_step_free(stepper);
}

static int reference_step(void *stepper, Step step, double *change, double *error) {
    gsl_odeiv2_system system = {give_rates, NULL, step.dynamics->count, &step};
    memset(change, 0, system.dimension * sizeof(double));
    gsl_odeiv2_step_apply(stepper, step.time, step.length, change, error, NULL, NULL, &system);
    return (int)gsl_odeiv2_step_order(stepper);
}

/* The differences are of lower order than the step, so they must be close together. */
const Scheme scheme_gsl = {reference_create, reference_destroy, reference_step, 1.0 / 512};
