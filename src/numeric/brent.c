#include "numeric/brent.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>

enum {
    ITERATION_LIMIT = 100
};

double brent_root(double (*function)(double time, void *context), void *context, double before,
                  double after) {
    gsl_function call = {function, context};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    int status = gsl_root_fsolver_set(solver, &call, before, after);
    for (int round = 0; round < ITERATION_LIMIT && status == GSL_SUCCESS; round++) {
        status = gsl_root_fsolver_iterate(solver);
        if (gsl_root_test_interval(gsl_root_fsolver_x_lower(solver),
                                   gsl_root_fsolver_x_upper(solver), 0, 1e-13) == GSL_SUCCESS) {
            break;
        }
    }
    double moment = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : after;
    gsl_root_fsolver_free(solver);
    return moment;
}
