#include "boundary/orbit/transect.h"

#include <math.h>

/* In units of place: the size that a value near zero counts as, and the coarsest tolerance. */
static const double least_size = 1e-2;
static const double coarsest_tolerance = 5e-4;

static bool is_logarithmic(const Transect *transect) {
    return transect->sweep->axes[transect->axis].logarithmic &&
           transect->upper / transect->lower > 0;
}

double transect_value(const Transect *transect, double place) {
    if (place == 1) {
        return transect->upper;
    }
    return is_logarithmic(transect)
               ? transect->lower * pow(transect->upper / transect->lower, place)
               : transect->lower + place * (transect->upper - transect->lower);
}

double transect_place(const Transect *transect, double value) {
    return is_logarithmic(transect)
               ? log(value / transect->lower) / log(transect->upper / transect->lower)
               : (value - transect->lower) / (transect->upper - transect->lower);
}

double transect_slope(const Transect *transect, double place) {
    return is_logarithmic(transect)
               ? transect_value(transect, place) * log(transect->upper / transect->lower)
               : transect->upper - transect->lower;
}

double transect_tolerance(const Transect *transect, double place, double relative) {
    double size = fabs(transect_value(transect, place)) / transect_slope(transect, place);
    return fmin(relative * fmax(size, least_size), coarsest_tolerance);
}

void transect_instance(const Transect *transect, double place, double *parameters,
                       double *initial) {
    sweep_instance_between(transect->sweep, transect->instance, transect->axis,
                           transect_value(transect, place), parameters, initial);
}
