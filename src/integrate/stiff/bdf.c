#include "integrate/stiff/bdf.h"

#include "base/compare.h"
#include "kernel/stepper/lanes.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <string.h>

enum {
    RESTART_LIMIT = 6
};

/* GSL's own controls cannot mix absolute and relative errors variable by variable. */
static int error_level(void *context, const double value, const double rate, const double step,
                       const size_t variable, double *level) {
    (void)rate;
    (void)step;
    const StiffAccuracy *accuracy = context;
    double size =
        accuracy->is_logarithm[variable] ? LOGARITHM_ERROR_SHARE * fabs(value) : fabs(value);
    *level = larger(accuracy->tolerance, 1e-13) * (accuracy->floor[variable] + size);
    return GSL_SUCCESS;
}

static int adjust_step(void *context, size_t dimension, unsigned order, const double *state,
                       const double *errors, const double *rates, double *step) {
    double worst = 1e-30;
    for (size_t variable = 0; variable < dimension; variable++) {
        double level = 0;
        error_level(context, state[variable], rates[variable], *step, variable, &level);
        double share = fabs(errors[variable]) / level;
        worst = isfinite(share + state[variable]) ? larger(worst, share) : 1e30;
    }
    if (worst > 1.1) {
        *step *= larger(0.9 * pow(worst, -1.0 / order), 0.2);
        return GSL_ODEIV_HADJ_DEC;
    }
    /* A multistep method is steadier if its step changes seldom. */
    double factor = smaller(0.85 * pow(worst, -1.0 / (order + 1)), 3);
    if (factor < 1.2) {
        return GSL_ODEIV_HADJ_NIL;
    }
    *step *= factor;
    return GSL_ODEIV_HADJ_INC;
}

static void keep_accuracy(void *context) {
    (void)context;
}

static const gsl_odeiv2_control_type control_type = {
    .name = "floor", .hadjust = adjust_step, .errlevel = error_level, .free = keep_accuracy};

gsl_odeiv2_driver *stiff_create(const gsl_odeiv2_system *system, const StiffAccuracy *accuracy) {
    gsl_odeiv2_driver *stepper =
        gsl_odeiv2_driver_alloc_y_new(system, gsl_odeiv2_step_msbdf, 1, 1, 1);
    stepper->c->type->free(stepper->c->state);
    *stepper->c = (gsl_odeiv2_control){&control_type, (void *)accuracy};
    return stepper;
}

void stiff_destroy(gsl_odeiv2_driver *stepper) {
    if (stepper) {
        gsl_odeiv2_driver_free(stepper);
    }
}

bool stiff_step(gsl_odeiv2_driver *stepper, double *time, double stop, double *step,
                double *state) {
    size_t dimension = stepper->sys->dimension;
    double start[dimension];
    double start_time = *time;
    memcpy(start, state, sizeof start);
    for (int restart = 0; restart < RESTART_LIMIT; restart++) {
        double tried = *step;
        if (gsl_odeiv2_evolve_apply(stepper->e, stepper->c, stepper->s, stepper->sys, time, stop,
                                    step, state) == GSL_SUCCESS &&
            *time > start_time) {
            return true;
        }
        gsl_odeiv2_driver_reset(stepper);
        memcpy(state, start, sizeof start);
        *time = start_time;
        *step = tried / 10;
    }
    return false;
}
