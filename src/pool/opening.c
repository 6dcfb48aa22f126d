#include "pool/opening.h"

#include "classify/classify.h"
#include "classify/verdict.h"
#include "pool/landing.h"
#include "pool/recursive_check.h"
#include "pool/series_check.h"

#include <string.h>

/* The fastest rate of change that does not depend on the variables' units; NaN if a rate is. */
static double fastest_rate(const Instance *instance) {
    const double *point = instance->course.place.point;
    const double *rates = instance->workspace->rates;
    const double *jacobian = rates + instance->count;
    int count = instance->count;
    double squared = 0;
    double fastest = 2 * M_PI / instance->forcing.shortest_period;
    instance_call(instance, ROUTINE_JACOBIAN, 0, point, instance->workspace->rates);
    for (int row = 0; row < count; row++) {
        bool is_population = instance_is_population(instance, row);
        if (is_population && !instance_has(instance, row)) {
            continue;
        }
        if (!isfinite(rates[row])) {
            return NAN;
        }
        if (is_population || point[row] != 0) {
            fastest = larger(fastest, fabs(rates[row] / (is_population ? 1 : point[row])));
        }
        for (int column = 0; column < count; column++) {
            double loop = fabs(jacobian[row * count + column] * jacobian[column * count + row]);
            squared = loop < INFINITY ? larger(squared, loop) : squared;
        }
    }
    fastest = larger(fastest, sqrt(squared));
    /* With no scale at all, a step grows until it meets one; under forcing it must start short. */
    return fastest > 0 ? fastest : (instance->forcing.kind == FORCING_NONE ? 1 : 1e15);
}

/* A variable that starts at zero has no size to measure its error by. It gets the size that it
 * would reach in one unit of time, once those that drive it have theirs. */
static void choose_floors(Flight *flight, double unit) {
    const Instance *instance = &flight->instance;
    double *point = instance->workspace->vectors[0];
    double *rates = instance->workspace->vectors[1];
    bool sizing = false;
    for (int variable = 0; variable < instance->count; variable++) {
        point[variable] = instance->course.place.point[variable];
        sizing |= !instance_is_population(instance, variable) && point[variable] == 0;
    }
    while (sizing) {
        sizing = false;
        instance_call(instance, ROUTINE_POINT_RATES, unit * 0.618, point, rates);
        for (int variable = 0; variable < instance->count; variable++) {
            double size = rates[variable] * unit;
            if (!instance_is_population(instance, variable) && point[variable] == 0 &&
                isfinite(size) && size != 0) {
                point[variable] = size;
                sizing = true;
            }
        }
    }
    for (int variable = 0; variable < instance->count; variable++) {
        /* One that nothing drives yet goes unchecked until the burst in which it first moves. */
        flight->floor[variable] = point[variable] != 0 ? 1e-2 * fabs(point[variable]) : 1e100;
        flight->rounding_floor[variable] = 1e-290;
    }
}

/* From the rates that `fastest_rate` left in the workspace. */
static bool is_nearly_still(const Instance *instance, double rate) {
    for (int variable = 0; variable < instance->count; variable++) {
        double change =
            fabs(instance->workspace->rates[variable]) / instance_scale(instance, variable);
        if (instance_has(instance, variable) && change > 1e-12 * rate) {
            return false;
        }
    }
    return true;
}

static int64_t planned_steps(const SolverSettings *solver) {
    if (!(solver->step > 0 && solver->end_time > 0)) {
        return 0;
    }
    return (int64_t)smaller(larger(ceil(solver->end_time / solver->step - 1e-6), 1), 9e18);
}

Stage opening_begin(Flight *flight, const double *parameters, const double *initial) {
    Instance *instance = &flight->instance;
    const SolverSettings *solver = instance->solver;
    instance_begin(instance, parameters, initial);
    memcpy(flight->state, initial, instance->count * sizeof(double));
    memcpy(flight->initial, flight->state, instance->count * sizeof(double));
    flight->has_state = true;
    flight->series_ceiling = INFINITY;
    flight->latest_gap = 0;
    flight->planned = planned_steps(solver);
    flight->checks = flight->spent = flight->bursts = flight->next_check = 0;
    flight->stiff_votes = flight->stiff_failures = flight->stalled_bursts = 0;
    flight->stiff = flight->decided = flight->unwatched = flight->derailed = false;
    flight->watch_begun = flight->stumbled = false;
    classify_begin(instance);
    double rate = fastest_rate(instance);
    if (isnan(rate)) {
        verdict_unknown(instance, OUTCOME_FAILED, REASON_NOT_FINITE_AT_START);
        return landing_finish(flight);
    }
    flight->first_step =
        solver->step > 0 ? solver->step : 1.5 * sqrt(sqrt(solver->tolerance)) / rate;
    instance->course.place.step = flight->first_step;
    choose_floors(flight, 1 / rate);
    recursive_check(flight, 1 / rate);
    if (solver->step > 0) {
        series_check_ahead(flight, 0, flight->state);
    }
    bool may_rest = solver->end_time == 0 && instance->forcing.kind == FORCING_NONE &&
                    is_nearly_still(instance, rate);
    return may_rest && equilibrium_check_start(instance, 1 / rate) ? landing_finish(flight)
                                                                   : flight_stage(flight);
}
