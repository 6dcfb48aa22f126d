#include "integrate/stiffness.h"

#include "integrate/fading.h"
#include "thresholds/common.h"
#include "thresholds/periodic.h"
#include "thresholds/stepping.h"

#include <math.h>

/* By power iteration. The last few products are averaged, since the growth of one swings with a
 * complex pair, and the first few are left out, since they show the scales more than the modes. */
static double spectral_radius(const Dynamics *dynamics, const double *jacobian) {
    int count = dynamics->count;
    SCRATCH(vector, count);
    SCRATCH(product, count);
    for (int variable = 0; variable < count; variable++) {
        vector[variable] = dynamics_has(dynamics, variable) * dynamics_scale(dynamics, variable) /
                           (variable % 2 ? -1.0 - variable : 1.3 + variable);
    }
    double growth = 1;
    for (int iteration = 0; iteration < 8; iteration++) {
        double length = SMALLEST_NUMBER;
        for (int row = 0; row < count; row++) {
            double sum = 0;
            for (int column = 0; dynamics_has(dynamics, row) && column < count; column++) {
                double part = jacobian[row * count + column] * vector[column];
                sum += isfinite(part) ? part : 0;
            }
            product[row] = sum;
            length = larger(fabs(sum) / dynamics_scale(dynamics, row), length);
        }
        for (int row = 0; row < count; row++) {
            vector[row] = product[row] / length;
        }
        growth *= iteration < 4 ? 1 : sqrt(sqrt(length));
    }
    return growth;
}

/* The largest relative change over the segment. A population that no rate feels does not count,
 * since its logarithm moves in a straight line. */
static double movement(const Integrator *integrator, const Segment *segment, const double *jacobian,
                       double radius) {
    const Dynamics *dynamics = segment->dynamics;
    double largest = 0;
    for (int variable = 0; variable < dynamics->count; variable++) {
        double low = segment_low(segment, variable);
        double high = segment_high(segment, variable);
        double change =
            (high - low) / (segment_floor(segment, variable) + larger(fabs(low), fabs(high)));
        if (dynamics_is_population(dynamics, variable)) {
            double influence = 0;
            for (int row = 0; row < dynamics->count; row++) {
                influence = larger(fabs(jacobian[row * dynamics->count + variable]) /
                                       dynamics_scale(dynamics, row),
                                   influence);
            }
            change = influence < NULL_EIGENVALUE_SHARE * radius
                         ? 0
                         : (segment->holds_point ? high - low : change);
        }
        if (dynamics_has(dynamics, variable) &&
            !fading_is_released(integrator, segment, variable)) {
            largest = larger(largest, change);
        }
    }
    return largest;
}

/* In the array form an implicit step costs about one explicit step more for each twenty entries in
 * a row of the Jacobian, and a look at that matrix as much as some steps for each variable. */
static double extra_cost(const Routines *routines) {
    return routines->has_arrays ? 1 + routines->slope_count / (20.0 * routines->variable_count) : 1;
}

static int steps_before_stiff(const Routines *routines) {
    return STEPS_BEFORE_STIFF + (routines->has_arrays ? 10 * routines->variable_count : 0);
}

/* Cheap bounds on the spectral radius often show that the present stepper is the right one: it is
 * at least the mean of the diagonal, and at most the largest sum of a row. */
static bool plainly_suits(const Segment *segment, const double *jacobian) {
    const Dynamics *dynamics = segment->dynamics;
    int count = dynamics->count;
    double step = *lane_at(segment->lane, LANE_STEP);
    double trace = 0;
    double largest = 0;
    for (int row = 0; row < count; row++) {
        double sum = 0;
        for (int column = 0; !segment->implicit && column < count; column++) {
            sum += fabs(jacobian[row * count + column]) * dynamics_scale(dynamics, column);
        }
        largest = isnan(sum) ? INFINITY : larger(largest, sum / dynamics_scale(dynamics, row));
        trace += dynamics_has(dynamics, row) ? jacobian[row * count + row] : 0;
    }
    return segment->implicit ? isfinite(trace) && fabs(trace) * step > count : largest * step <= 1;
}

bool stiffness_review(Integrator *integrator, const Segment *segment) {
    const Dynamics *dynamics = &integrator->dynamics;
    StiffnessVotes *stiffness = &integrator->stiffness;
    SolverMethod method = integrator->stepping.solver->method;
    if (integrator_has_fixed_step(integrator) || method == SOLVER_STIFF ||
        integrator->spent < steps_before_stiff(dynamics->routines) ||
        stiffness->failures >= STIFF_FAILURES) {
        return false;
    }
    if (!segment->implicit && integrator->stop - segment_end_time(segment) <
                                  SEGMENTS_WORTH_A_CHANGE * segment_duration(segment)) {
        return false;
    }
    SCRATCH(point, dynamics->count);
    SCRATCH(rates, dynamics_jacobian_size(dynamics));
    const double *jacobian = dynamics_jacobian(dynamics, segment_end_time(segment),
                                               segment_point(segment, segment->last, point), rates);
    if (plainly_suits(segment, jacobian)) {
        stiffness->votes = 0;
        return false;
    }
    double radius = spectral_radius(dynamics, jacobian);
    double reach = radius * *lane_at(segment->lane, LANE_STEP);
    /* A loose tolerance brings any path near the limit of stability. */
    double gain = STIFF_GAIN *
                  sqrt(sqrt(larger(
                      integrator->stepping.tolerance / integrator->stepping.solver->tolerance, 1)));
    bool vote = segment->implicit
                    ? reach < 1 && integrator->slow_segments == 0
                    : reach > 1 && gain * extra_cost(dynamics->routines) *
                                           movement(integrator, segment, jacobian, radius) <
                                       ACCURATE_CHANGE * segment->last;
    stiffness->votes = vote ? stiffness->votes + 1 : 0;
    if (stiffness->votes < (segment->implicit ? VOTES_FOR_EXPLICIT : 1)) {
        return false;
    }
    stiffness->votes = 0;
    integrator->mode = segment->implicit ? MODE_EXPLICIT : MODE_IMPLICIT;
    integrator->series.ceiling = INFINITY;
    integrator->stepping.was_stiff = true;
    return true;
}
