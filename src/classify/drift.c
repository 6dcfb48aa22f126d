/* The path is forecast by implicit steps that grow severalfold each time. That is sound only while
 * nothing changes, which is just what is being tested: the forecast is given up as soon as a rate
 * or a resting variable moves by a quarter. A far capacity therefore ends it. */
#include "classify/drift.h"

#include "classify/instance.h"
#include "classify/rest_point.h"
#include "classify/verdict.h"

#include <string.h>

/* In e-folds: how far the fastest drift is followed, how far for the sake of a slow rise beside it,
 * and how far a rise must be seen to go. */
static const double full_distance = 3e5;
static const double longest_distance = 1e12;
static const double least_distance = 100;

typedef struct {
    const double *start;
    double *start_rates;
    double *point;
    double *rates; /* at the last point whose rates were finite */
    double *change;
    double speed; /* the largest growth rate, of either sign */
    bool steady;
} Forecast;

static bool take_step(const Instance *instance, Forecast *forecast, double step) {
    Workspace *workspace = instance->workspace;
    int count = instance->count;
    for (int row = 0; row < count; row++) {
        bool present = instance_has(instance, row);
        double scale = instance_scale(instance, row);
        for (int column = 0; column < count; column++) {
            double slope = workspace->rates[count + row * count + column];
            workspace->matrix[row * count + column] =
                present && instance_has(instance, column)
                    ? -slope * instance_scale(instance, column) / scale
                    : 0;
        }
        workspace->matrix[row * count + row] += 1 / step;
        forecast->change[row] = present ? workspace->rates[row] / scale : 0;
    }
    if (!linear_algebra_factor(workspace->algebra, workspace->matrix, count)) {
        return false;
    }
    linear_algebra_solve(workspace->algebra, forecast->change);
    return true;
}

static bool rates_are_finite(const Instance *instance) {
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_has(instance, variable) &&
            !(fabs(instance->workspace->rates[variable]) < 1e290)) {
            return false;
        }
    }
    return true;
}

static bool keeps_its_course(const Instance *instance, Forecast *forecast, const double *point) {
    const double *rates = instance->workspace->rates;
    forecast->steady = true;
    for (int variable = 0; variable < instance->count; variable++) {
        if (!instance_has(instance, variable)) {
            continue;
        }
        double scale = instance_scale(instance, variable);
        double first = forecast->start_rates[variable];
        bool rests = fabs(point[variable] - forecast->start[variable]) <= scale / 4;
        bool drifts = instance_is_population(instance, variable) &&
                      fabs(rates[variable] - first) <= fabs(first) / 4;
        if (!rests && !drifts) {
            return false;
        }
        forecast->steady &=
            fabs(rates[variable] - forecast->rates[variable]) <= 1e-7 * forecast->speed * scale;
        forecast->point[variable] = point[variable];
        forecast->rates[variable] = rates[variable];
    }
    return true;
}

/* Every rising population must be seen at new heights: one in a trough is only coming back. */
static bool has_gone_far(const Instance *instance, const Forecast *forecast, bool overflowed) {
    bool anyone = false;
    double highest = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_is_population(instance, variable) && instance_has(instance, variable) &&
            forecast->rates[variable] > 1e-9 * forecast->speed &&
            forecast->rates[variable] > forecast->start_rates[variable] / 2 &&
            forecast->start_rates[variable] > 0) {
            double height = forecast->point[variable] - log(instance->peak[variable]);
            if (height < 0) {
                return false;
            }
            highest = larger(highest, height);
            anyone = true;
        }
    }
    return highest >= least_distance || (!anyone && !overflowed);
}

static bool run_forecast(const Instance *instance, double time, Forecast *forecast) {
    double *point = instance->workspace->vectors[4];
    double distance = 0;
    double stride = 0.35;
    bool overflowed = false;
    while (distance < full_distance ||
           (distance < longest_distance && !has_gone_far(instance, forecast, false))) {
        if (!take_step(instance, forecast, stride / forecast->speed)) {
            return false;
        }
        for (int variable = 0; variable < instance->count; variable++) {
            point[variable] = forecast->point[variable] +
                              forecast->change[variable] * instance_scale(instance, variable);
        }
        instance_call(instance, ROUTINE_JACOBIAN, time, point, instance->workspace->rates);
        if (rates_are_finite(instance)) {
            if (!keeps_its_course(instance, forecast, point)) {
                return false;
            }
            distance += stride;
            stride *= overflowed ? 1 : (stride < 2 ? 2 : 5);
            continue;
        }
        /* Whatever stops the growth may lie just short of the overflow. */
        overflowed = true;
        stride /= 3;
        if (stride < 20) {
            return forecast->steady && has_gone_far(instance, forecast, true);
        }
        instance_call(instance, ROUTINE_JACOBIAN, time, forecast->point,
                      instance->workspace->rates);
    }
    return forecast->steady && has_gone_far(instance, forecast, false);
}

/* Implicit steps also settle on what repels or circles, so the eigenvalues have the last word. */
static bool is_stable(const Instance *instance, double time, const Forecast *forecast) {
    int size = instance_spectrum(instance, time, forecast->point);
    for (int row = 0; row < size; row++) {
        Eigenvalue eigenvalue = instance->workspace->eigenvalues[row];
        bool turns = fabs(eigenvalue.imaginary) > 1e-6 * forecast->speed;
        if (eigenvalue.real >
            (turns ? -1e-9 * fabs(eigenvalue.imaginary) : 1e-7 * forecast->speed)) {
            return false;
        }
    }
    return size > 0;
}

/* Where the limit has a Jacobian, the test for an equilibrium will find it more exactly. */
static bool ends_at_regular_point(const Instance *instance, double time, const Forecast *forecast) {
    const Result *result = &instance->result;
    double *point = instance->workspace->vectors[5];
    double *decline = instance->workspace->vectors[6];
    for (int variable = 0; variable < instance->count; variable++) {
        bool lost = instance_is_population(instance, variable) &&
                    instance_has(instance, variable) && !result->survives[variable];
        point[variable] = forecast->point[variable];
        decline[variable] = lost ? result->growth_rate[variable] : 0;
    }
    return rest_point_find(instance, (RestSearch){time, point, decline}) &&
           !instance->workspace->rest.singular;
}

static bool accept(Instance *instance, double time, const Forecast *forecast) {
    bool grows = false;
    bool drifts = false;
    double *magnitudes = instance->workspace->vectors[5];
    instance_rates_with_magnitudes(instance, time, forecast->point, instance->workspace->vectors[4],
                                   magnitudes);
    verdict_clear(instance);
    for (int variable = 0; variable < instance->count; variable++) {
        double limit = forecast->point[variable];
        double rate = forecast->rates[variable];
        if (!instance_has(instance, variable)) {
            continue;
        }
        if (!instance_is_population(instance, variable)) {
            if (fabs(limit) <= 1e-12 * fabs(forecast->start[variable])) {
                verdict_lost(instance, variable, NAN);
            } else {
                verdict_bounded(instance, variable, limit, limit, 0);
            }
        } else if (fabs(limit - forecast->start[variable]) <= 0.25) {
            /* Slow beside a plunge is not the same as still. */
            if (fabs(rate) > 1e-7 * magnitudes[variable]) {
                return false;
            }
            verdict_bounded(instance, variable, limit, limit, 0);
        } else {
            (rate > 0 ? verdict_growing : verdict_lost)(instance, variable, rate);
            grows |= rate > 0;
            drifts = true;
        }
    }
    if (grows) {
        return verdict_moving(instance, OUTCOME_UNBOUNDED);
    }
    return drifts && !ends_at_regular_point(instance, time, forecast) && verdict_at_rest(instance);
}

bool drift_check(Instance *instance, double time) {
    Workspace *workspace = instance->workspace;
    size_t size = instance->count * sizeof(double);
    instance_call(instance, ROUTINE_JACOBIAN, time, workspace->point, workspace->rates);
    Forecast forecast = {
        .start = workspace->point,
        .start_rates = memcpy(workspace->vectors[0], workspace->rates, size),
        .point = memcpy(workspace->vectors[1], workspace->point, size),
        .rates = memcpy(workspace->vectors[2], workspace->rates, size),
        .change = workspace->vectors[3],
    };
    for (int variable = 0; variable < instance->count; variable++) {
        if (instance_is_population(instance, variable) && instance_has(instance, variable)) {
            forecast.speed = larger(forecast.speed, fabs(forecast.rates[variable]));
        }
    }
    return forecast.speed * time > 0.1 && run_forecast(instance, time, &forecast) &&
           is_stable(instance, time, &forecast) && accept(instance, time, &forecast);
}
