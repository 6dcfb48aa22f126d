/* Shows that some populations rise or fall at steady exponential rates for ever while the rest are
 * still. That is unbounded growth, or loss toward a point at which there is no Jacobian.
 *
 * The path is forecast by implicit Euler steps that grow severalfold each time. That is sound only
 * while nothing changes, which is just what is being tested, so a far capacity ends the forecast.
 *
 * It is fooled by a feature so narrow that one of those steps passes over it. */
#include "classify/test.h"
#include "thresholds/common.h"
#include "thresholds/community.h"
#include "thresholds/equilibrium.h"
#include "thresholds/unbounded.h"

#include <math.h>

typedef struct {
    const Observations *seen;
    double *jacobian; /* the rates and Jacobian at the point last tried */
    double *start_rates;
    double *point;
    double *rates; /* at the last point whose rates were finite */
    double speed;  /* the largest growth rate, of either sign */
    bool steady;
} Forecast;

static bool take_step(const Forecast *forecast, double step, double *next) {
    const Dynamics *dynamics = forecast->seen->dynamics;
    int count = dynamics->count;
    SCRATCH(matrix, count * count);
    for (int row = 0; row < count; row++) {
        bool present = dynamics_has(dynamics, row);
        double scale = dynamics_scale(dynamics, row);
        for (int column = 0; column < count; column++) {
            double slope = forecast->jacobian[count + row * count + column];
            matrix[row * count + column] = present && dynamics_has(dynamics, column)
                                               ? slope * dynamics_scale(dynamics, column) / scale
                                               : 0;
        }
        next[row] = present ? forecast->jacobian[row] / scale : 0;
    }
    bool solved = linear_algebra_solve_shifted(matrix, count, 1 / step, next);
    for (int variable = 0; variable < count; variable++) {
        next[variable] =
            forecast->point[variable] + next[variable] * dynamics_scale(dynamics, variable);
    }
    return solved;
}

static bool rates_are_finite(const Forecast *forecast) {
    const Dynamics *dynamics = forecast->seen->dynamics;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has(dynamics, variable) &&
            !(fabs(forecast->jacobian[variable]) < 1 / SMALLEST_NUMBER)) {
            return false;
        }
    }
    return true;
}

static bool keeps_its_course(Forecast *forecast, const double *point) {
    const Dynamics *dynamics = forecast->seen->dynamics;
    const double *rates = forecast->jacobian;
    forecast->steady = true;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        double scale = dynamics_scale(dynamics, variable);
        double first = forecast->start_rates[variable];
        bool rests =
            fabs(point[variable] - forecast->seen->point[variable]) <= scale * FORECAST_SLACK;
        bool drifts = dynamics_is_population(dynamics, variable) &&
                      fabs(rates[variable] - first) <= fabs(first) * FORECAST_SLACK;
        if (!rests && !drifts) {
            return false;
        }
        forecast->steady &= fabs(rates[variable] - forecast->rates[variable]) <=
                            STEADY_RATE * forecast->speed * scale;
        forecast->point[variable] = point[variable];
        forecast->rates[variable] = rates[variable];
    }
    return true;
}

/* Every rising population must be seen at new heights: one in a trough is only coming back. */
static bool has_gone_far(const Forecast *forecast, bool overflowed) {
    const Dynamics *dynamics = forecast->seen->dynamics;
    bool anyone = false;
    double highest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable) &&
            forecast->rates[variable] > SAME_RATE * forecast->speed &&
            forecast->rates[variable] > forecast->start_rates[variable] / 2 &&
            forecast->start_rates[variable] > 0) {
            double height = forecast->point[variable] - dynamics_log_peak(dynamics, variable);
            if (height < 0) {
                return false;
            }
            highest = larger(highest, height);
            anyone = true;
        }
    }
    return highest >= LOOK_AHEAD || (!anyone && !overflowed);
}

static bool run_forecast(Forecast *forecast) {
    const Observations *seen = forecast->seen;
    SCRATCH(point, seen->dynamics->count);
    double distance = 0;
    double stride = NEWTON_REACH;
    bool overflowed = false;
    while (distance < FORECAST_DISTANCE ||
           (distance < LONGEST_FORECAST && !has_gone_far(forecast, false))) {
        if (!take_step(forecast, stride / forecast->speed, point)) {
            return false;
        }
        dynamics_jacobian(seen->dynamics, seen->time, point, forecast->jacobian);
        if (rates_are_finite(forecast)) {
            if (!keeps_its_course(forecast, point)) {
                return false;
            }
            distance += stride;
            stride *= overflowed ? 1 : (stride < 2 ? 2 : 5);
            continue;
        }
        /* Whatever stops the growth may lie just short of the overflow. */
        overflowed = true;
        stride /= 3;
        if (stride < UNFELT_DEPTH) {
            return forecast->steady && has_gone_far(forecast, true);
        }
        dynamics_jacobian(seen->dynamics, seen->time, forecast->point, forecast->jacobian);
    }
    return forecast->steady && has_gone_far(forecast, false);
}

/* Implicit steps also settle on what repels or circles, so the eigenvalues have the last word. */
static bool is_stable(const Forecast *forecast) {
    const Observations *seen = forecast->seen;
    SCRATCH_OF(Eigenvalue, eigenvalues, seen->dynamics->count);
    int size = spectrum_at(seen->dynamics, seen->time, forecast->point, eigenvalues);
    for (int row = 0; row < size; row++) {
        double frequency = fabs(eigenvalues[row].imaginary);
        bool turns = frequency > NOTABLE_SLOPE * forecast->speed;
        if (eigenvalues[row].real >
            (turns ? -SAME_RATE * frequency : STEADY_RATE * forecast->speed)) {
            return false;
        }
    }
    return size > 0;
}

/* What nothing restores, such as a running total, sums the whole decline, which long steps miss. */
static bool still_ones_are_placed(const Forecast *forecast, const Verdict *verdict) {
    const Dynamics *dynamics = forecast->seen->dynamics;
    SCRATCH_OF(bool, is_still, dynamics->count);
    SCRATCH_OF(Eigenvalue, eigenvalues, dynamics->count);
    double distance = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        is_still[variable] = verdict->survives[variable];
        double offset = fabs(forecast->point[variable] - forecast->seen->point[variable]);
        distance =
            larger(distance, is_still[variable] * offset / dynamics_scale(dynamics, variable));
    }
    int size =
        spectrum_of_block(dynamics, forecast->jacobian + dynamics->count, is_still, eigenvalues);
    return distance < STILL_CHANGE ||
           (size && eigenvalues[0].real < -STEADY_RATE * forecast->speed);
}

static bool accept(const Forecast *forecast, Verdict *verdict) {
    const Observations *seen = forecast->seen;
    const Dynamics *dynamics = seen->dynamics;
    SCRATCH(rates, dynamics->count);
    SCRATCH(magnitudes, dynamics->count);
    SCRATCH(decline, dynamics->count);
    bool grows = false;
    bool drifts = false;
    bool creeps = false; /* on the scale of the path's age, which a fast plunge does not show */
    dynamics_terms(dynamics, seen->time, forecast->point, rates, magnitudes);
    verdict_clear(verdict);
    for (int variable = 0; variable < dynamics->count; variable++) {
        double limit = forecast->point[variable];
        double rate = forecast->rates[variable];
        decline[variable] = 0;
        if (!dynamics_has(dynamics, variable)) {
            continue;
        }
        if (!dynamics_is_population(dynamics, variable)) {
            if (fabs(limit) <= NO_OFFSET * fabs(seen->point[variable])) {
                verdict_lost(verdict, variable, NAN);
            } else {
                verdict_still(verdict, variable, limit);
                creeps |= fabs(rate) > ROUNDING_SHARE * magnitudes[variable] &&
                          fabs(rate) * seen->time > STILL_CHANGE * fabs(limit);
            }
        } else if (fabs(limit - seen->point[variable]) <= FORECAST_SLACK) {
            /* Slow beside a plunge is not the same as still. */
            if (fabs(rate) > STEADY_RATE * magnitudes[variable]) {
                return false;
            }
            verdict_still(verdict, variable, limit);
        } else {
            (rate > 0 ? verdict_growing : verdict_lost)(verdict, variable, rate);
            decline[variable] = rate;
            grows |= rate > 0;
            drifts = true;
        }
    }
    if (grows || !drifts || creeps) {
        return grows && verdict_moving(verdict, OUTCOME_UNBOUNDED);
    }
    /* Where the limit has a Jacobian, the test for a stable point will find it more exactly. */
    SCRATCH_EQUILIBRIUM(limit, dynamics);
    return (!equilibrium_find(&limit, seen->time, forecast->point, decline) || limit.singular) &&
           still_ones_are_placed(forecast, verdict) && verdict_at_rest(verdict);
}

static bool may_drift(const Observations *seen) {
    const Dynamics *dynamics = seen->dynamics;
    if (dynamics->routines->is_singular_at_zero &&
        (!seen->nearby->found || seen->nearby->singular)) {
        return true;
    }
    if (dynamics->count > LARGE_COMMUNITY &&
        seen->records.last_time < (1 - RECENT_RECORD) * seen->time) {
        return false;
    }
    for (int variable = 0; seen->records.count > 1 && variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable) &&
            fabs(segment_end_value(seen->segment, variable)) >= dynamics->peak[variable]) {
            return true;
        }
    }
    return false;
}

static bool on_check(const Observations *seen, Reply *reply) {
    const Dynamics *dynamics = seen->dynamics;
    if (!may_drift(seen)) {
        return false;
    }
    SCRATCH(jacobian, dynamics_jacobian_size(dynamics));
    SCRATCH(start_rates, dynamics->count);
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics->count);
    dynamics_jacobian(dynamics, seen->time, seen->point, jacobian);
    Forecast forecast = {seen,
                         jacobian,
                         dynamics_copy(dynamics, start_rates, jacobian),
                         dynamics_copy(dynamics, point, seen->point),
                         dynamics_copy(dynamics, rates, jacobian),
                         .speed = 0};
    for (int variable = 0; variable < dynamics->count; variable++) {
        if (dynamics_has_population(dynamics, variable)) {
            forecast.speed = larger(forecast.speed, fabs(rates[variable]));
        }
    }
    return forecast.speed * seen->time > CLEAR_DRIFT && run_forecast(&forecast) &&
           is_stable(&forecast) && accept(&forecast, reply->verdict);
}

const OutcomeTest steady_rates_test = {"steady_rates", FOR_UNFORCED,
                                       .hooks = {[ON_CHECK] = on_check}};
