/* GSL's odeiv2 with the Cash-Karp stepper. For fixed steps too, since GSL's RK4 takes every step
 * three times to estimate its error. */
#include "job.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

enum {
    MOST_SPECIES = 32
};

/* The compiler is given the model by -include. */
void rates(const double *x, const double *p, double *slope);

static int evaluate(double t, const double *x, double *slope, void *parameters) {
    (void)t;
    rates(x, parameters, slope);
    return GSL_SUCCESS;
}

static void take_fixed_steps(gsl_odeiv2_driver *driver, const Settings *settings, double *x) {
    double error[MOST_SPECIES];
    for (long left = lround(settings->end / settings->step); left > 0; left--) {
        gsl_odeiv2_step_apply(driver->s, 0, settings->step, x, error, NULL, NULL, driver->sys);
    }
}

static void watch(gsl_odeiv2_driver *driver, const Settings *settings, double *x, double *range) {
    double t = 0;
    int status = GSL_SUCCESS;
    while (status == GSL_SUCCESS && t < settings->watch_from) {
        status = gsl_odeiv2_driver_apply(driver, &t, t + settings->leg, x);
        if (state_has_died_out(x, (int)settings->species)) {
            return;
        }
    }
    range_start(range, x, (int)settings->species);
    while (status == GSL_SUCCESS && t < settings->end) {
        status = gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, driver->sys, &t,
                                         settings->end, &driver->h, x);
        range_widen(range, x, (int)settings->species);
    }
}

static void integrate(const Job *job) {
    const Settings *settings = &job->settings;
    int species = (int)settings->species;
    double parameters[2];
    gsl_odeiv2_system system = {evaluate, NULL, (size_t)species, parameters};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(
        &system, gsl_odeiv2_step_rkck, settings->step, settings->absolute, settings->relative);
    for (long i = 0; i < (long)settings->count; i++) {
        double x[MOST_SPECIES];
        double *range = job->ranges + 2 * i * species;
        memcpy(x, job->start, (size_t)species * sizeof *x);
        memcpy(parameters, job->parameters + 2 * i, sizeof parameters);
        gsl_odeiv2_driver_reset_hstart(driver, settings->step);
        if (settings->watch_from < settings->end) {
            watch(driver, settings, x, range);
        } else {
            take_fixed_steps(driver, settings, x);
            range_start(range, x, species);
        }
    }
    gsl_odeiv2_driver_free(driver);
}

int main(int count, char **words) {
    gsl_set_error_handler_off();
    return job_main(count, words, integrate);
}
