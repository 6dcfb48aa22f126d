#include "integrate/checks/series_check.h"

#include "numeric/rk4.h"
#include "thresholds/common.h"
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

static void point_rates(const void *dynamics, double time, const double *point, double *rates) {
    dynamics_rates(dynamics, time, point, rates);
}

/* Makes an RK4 step for the purpose. */
static SeriesGap compare_ahead(const Integrator *integrator, bool of_points, double time,
                               double step, const double *start, double *end) {
    const Dynamics *dynamics = &integrator->dynamics;
    Rk4System system = {of_points ? point_rates : state_rates, dynamics, dynamics->count};
    SCRATCH(rates, dynamics->count);
    SCRATCH(last_stage, dynamics->count);
    system.rates(dynamics, time, start, rates);
    rk4_step(system, time, step, start, rates, end, last_stage);
    return compare(integrator, of_points, time, step, start, end);
}

/* The greatest change, in e-folds, of a population that the lane holds as it is. */
static double steepest_trend(const Segment *segment, int row) {
    double steepest = 0;
    for (int variable = 0; !segment->holds_point && variable < segment->dynamics->count;
         variable++) {
        if (dynamics_has_population(segment->dynamics, variable)) {
            steepest = larger(steepest, fabs(segment_rate(segment, row - 1, variable) /
                                             segment_held(segment, row - 1, variable)));
        }
    }
    return steepest * segment_step(segment, row);
}

/* How far the row's cubic is from `within`, as a multiple of what the evidence allows for. A cubic
 * misses an exponential by its fourth term over 16. */
static double cubic_excess(const Integrator *integrator, const Segment *segment, int row,
                           double share, double trend, const double *within) {
    double allowed =
        CUBIC_NOISE * segment_row_tolerance(segment) + trend * trend * trend * trend / 100;
    double miss = 0;
    for (int variable = 0; variable < segment->dynamics->count; variable++) {
        Cubic cubic = segment_cubic(segment, row, variable);
        double size = larger(fabs(cubic.start), fabs(cubic.start + cubic.change));
        size *= segment_holds_logarithm(segment, variable) ? LOGARITHM_ERROR_SHARE : 1;
        if (dynamics_has(&integrator->dynamics, variable)) {
            miss = larger(miss, fabs(cubic_at(cubic, share) - within[variable]) /
                                    (size + segment_floor(segment, variable)));
        }
    }
    return miss / allowed;
}

/* The stepper is of a higher order, so an RK4 step is made over the longest part of a row that
 * meets the tolerance. The row must then pass through its end. Returns by what factor it fails to.
 */
static double check_part_of_row(Integrator *integrator, const Segment *segment, int row,
                                double *start) {
    double allowed = larger(integrator->stepping.solver->tolerance, REMAINDER_ROUNDING);
    double time = segment_time(segment, row - 1);
    double whole = segment_step(segment, row);
    double trend = steepest_trend(segment, row);
    double reach = sqrt(sqrt(allowed));
    double step =
        whole *
        smaller(smaller(RK4_SHARE * reach / sqrt(sqrt(segment_row_tolerance(segment))), RK4_SHARE),
                RK4_TREND * reach / trend);
    SCRATCH(end, integrator->dynamics.count);
    SeriesGap found = compare_ahead(integrator, segment->holds_point, time, step, start, end);
    for (int tried = 0; found.gap > allowed && tried < GAP_TRIES; tried++) {
        step = step_for_gap(step, found.gap / allowed);
        found = compare_ahead(integrator, segment->holds_point, time, step, start, end);
    }
    keep(integrator, found);
    return segment->by_pair && found.gap <= allowed
               ? cubic_excess(integrator, segment, row, step / whole, trend, end)
               : 0;
}

/* Returns the gap of the row's own step, as a multiple of the tolerance. */
static double check_row(Integrator *integrator, const Segment *segment, int row, double *start) {
    const Dynamics *dynamics = &integrator->dynamics;
    bool fixed = integrator_has_fixed_step(integrator);
    /* A controlled step follows a population's trend, as the series of its logarithm does. */
    bool of_points = segment->holds_point || (!fixed && dynamics->routines->population_count);
    SCRATCH(end, dynamics->count);
    for (int variable = 0; variable < dynamics->count; variable++) {
        end[variable] = segment_held(segment, row, variable);
        if (of_points) {
            start[variable] = segment_coordinate(segment, variable, start[variable]);
            end[variable] = segment_coordinate(segment, variable, end[variable]);
        }
    }
    SeriesGap found = compare(integrator, of_points, segment_time(segment, row - 1),
                              segment_step(segment, row), start, end);
    double excess = found.gap / larger(segment_tolerance(segment), REMAINDER_ROUNDING);
    /* A community may have its verdict before the tolerance is ever the usual one. */
    if ((fixed || !(excess > 1)) &&
        (integrator->stepping.tolerance <= integrator->stepping.solver->tolerance ||
         (dynamics->routines->has_arrays && isnan(integrator->stepping.series_gap)))) {
        keep(integrator, found);
    }
    return excess;
}

bool series_check_segment(Integrator *integrator, const Segment *segment) {
    bool fixed = integrator_has_fixed_step(integrator);
    int row = segment->last;
    while (row > 0 && segment_step(segment, row) == 0) {
        row--;
    }
    if (row == 0) {
        return true;
    }
    bool looks_ahead = fixed && (segment->stride > 1 || segment->by_series);
    SCRATCH(start, integrator->dynamics.count);
    for (int variable = 0; variable < integrator->dynamics.count; variable++) {
        start[variable] = segment_held(segment, looks_ahead ? row : row - 1, variable);
    }
    if (looks_ahead) {
        series_check_ahead(integrator, segment_time(segment, row), start);
        return true;
    }
    double excess =
        larger((segment->by_rk4 ? check_row : check_part_of_row)(integrator, segment, row, start),
               NEGLIGIBLE_GAP);
    if (!fixed && (excess > 1 || integrator->series.ceiling < INFINITY)) {
        set_ceiling(integrator, segment_step(segment, row), excess);
    }
    return fixed || excess <= 1;
}

void series_check_ahead(Integrator *integrator, double time, const double *state) {
    SCRATCH(end, integrator->dynamics.count);
    keep(integrator,
         compare_ahead(integrator, false, time, integrator->stepping.solver->step, state, end));
}
