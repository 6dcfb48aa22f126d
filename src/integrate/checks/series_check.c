#include "integrate/checks/series_check.h"

#include "numeric/rk4.h"
#include "thresholds/equilibrium.h"
#include "thresholds/stepping.h"

#include <float.h>
#include <math.h>

typedef struct {
    double gap;
    double residual;
} SeriesGap;

/* The gap is NaN if the series has no value, as at a root of zero. */
static SeriesGap compare(const Integrator *integrator, bool of_points, double time, double step,
                         const double *start, const double *end) {
    const Dynamics *dynamics = &integrator->dynamics;
    SCRATCH(start_and_step, dynamics->count + 1);
    SCRATCH(series, 2 * dynamics->count);
    dynamics_copy(dynamics, start_and_step, start)[dynamics->count] = step;
    dynamics_call(dynamics, of_points ? ROUTINE_POINT_SERIES : ROUTINE_STATE_SERIES, time,
                  start_and_step, series);
    SeriesGap found = {0, 0};
    for (int variable = 0; variable < dynamics->count; variable++) {
        double size = larger(fabs(start[variable]), fabs(end[variable]));
        double rounding = 2 * DBL_EPSILON * size;
        if (!dynamics_is_population(dynamics, variable)) {
            size += larger(integrator->floor[variable], integrator->rounding_floor[variable]);
        } else if (!dynamics_has(dynamics, variable)) {
            continue;
        } else if (of_points) {
            size = 1 + LOGARITHM_ERROR_SHARE * size;
        }
        double miss = fabs(end[variable] - start[variable] - series[variable]);
        if (!isfinite(miss)) {
            return (SeriesGap){NAN, NAN};
        }
        /* A large logarithm rounds by more than any tolerance. */
        found.gap = larger(found.gap, (miss - of_points * rounding) / size);
        found.residual = larger(fabs(series[dynamics->count + variable]) / size, found.residual);
    }
    return found;
}

static void keep(Integrator *integrator, SeriesGap found) {
    if (!isnan(found.gap)) {
        integrator->series.latest_gap = found.gap;
        integrator->stepping.series_gap = larger(integrator->stepping.series_gap, found.gap);
        integrator->series.residual = larger(integrator->series.residual, found.residual);
    }
}

/* The gap goes as the fifth power of the step, and the factors are those of any step controller. */
static double step_for_gap(double step, double excess) {
    return step * larger(0.8 * pow(excess, -0.2), 0.1);
}

/* Once the series has had to step in, it sets the ceiling until that no longer binds. */
static void set_ceiling(Integrator *integrator, double step, double excess) {
    double last = integrator->series.ceiling;
    double ceiling = step_for_gap(step, excess);
    integrator->series.ceiling =
        excess > 1 || step > last / 3 ? smaller(ceiling, 1.3 * last) : INFINITY;
}

static void state_rates(const void *dynamics, double time, const double *state, double *rates) {
    dynamics_call(dynamics, ROUTINE_STATE_RATES, time, state, rates);
}

static SeriesGap compare_ahead(const Integrator *integrator, double time, double step,
                               const double *state) {
    const Dynamics *dynamics = &integrator->dynamics;
    SCRATCH(rates, dynamics->count);
    SCRATCH(end, dynamics->count);
    SCRATCH(last_stage, dynamics->count);
    state_rates(dynamics, time, state, rates);
    rk4_step((Rk4System){state_rates, dynamics, dynamics->count}, time, step, state, rates, end,
             last_stage);
    return compare(integrator, false, time, step, state, end);
}

/* The series is the stepper, so an RK4 step is made for the purpose: the longest part of a row that
 * meets the tolerance. */
static void check_beside_series(Integrator *integrator, double time, double step,
                                const double *state) {
    double allowed = larger(integrator->stepping.solver->tolerance, REMAINDER_ROUNDING);
    SeriesGap found = compare_ahead(integrator, time, step, state);
    for (int tried = 0; found.gap > allowed && tried < GAP_TRIES; tried++) {
        step = step_for_gap(step, found.gap / allowed);
        found = compare_ahead(integrator, time, step, state);
    }
    keep(integrator, found);
}

bool series_check_segment(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool fixed = integrator_has_fixed_step(integrator);
    int row = segment->last;
    while (row > 0 && segment_step(segment, row) == 0) {
        row--;
    }
    if (row == 0) {
        return true;
    }
    SCRATCH(start, dynamics->count);
    SCRATCH(end, dynamics->count);
    /* A controlled step follows a population's trend, as the series of its logarithm does. */
    bool of_points =
        segment->holds_point || (!fixed && segment->by_rk4 && dynamics->routines->population_count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        start[variable] = segment_held(segment, row - 1, variable);
        end[variable] = segment_held(segment, row, variable);
        if (of_points) {
            start[variable] = segment_coordinate(segment, variable, start[variable]);
            end[variable] = segment_coordinate(segment, variable, end[variable]);
        }
    }
    if (segment->by_series && !fixed) {
        check_beside_series(integrator, segment_time(segment, row - 1), segment_step(segment, row),
                            start);
        return true;
    }
    if (segment->stride > 1 || segment->by_series) {
        series_check_ahead(integrator, segment_time(segment, row), end);
        return true;
    }
    double step = segment_step(segment, row);
    SeriesGap found =
        compare(integrator, of_points, segment_time(segment, row - 1), step, start, end);
    double excess = found.gap / larger(segment_tolerance(segment), REMAINDER_ROUNDING);
    if (fixed || !(excess > 1)) {
        /* A community may have its verdict before the tolerance is ever the usual one. */
        if (integrator->stepping.tolerance <= integrator->stepping.solver->tolerance ||
            (dynamics->routines->has_arrays && isnan(integrator->stepping.series_gap))) {
            keep(integrator, found);
        }
        excess = larger(excess, NEGLIGIBLE_GAP);
    }
    if (!fixed && (excess > 1 || integrator->series.ceiling < INFINITY)) {
        set_ceiling(integrator, step, excess);
    }
    return fixed || excess <= 1;
}

void series_check_ahead(Integrator *integrator, double time, const double *state) {
    keep(integrator, compare_ahead(integrator, time, integrator->stepping.solver->step, state));
}
