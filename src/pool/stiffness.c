#include "pool/stiffness.h"

enum {
    STEPS_BEFORE_STIFF = 4096,
    VOTES_FOR_IMPLICIT = 2,
    VOTES_FOR_EXPLICIT = 24,
    FAILURE_LIMIT = 8,
};

/* An accurate step changes a variable by about this share of itself. */
static const double accurate_change = 0.05;

static Eigenvalue fastest_mode(const Instance *instance, const Burst *burst) {
    Workspace *workspace = instance->workspace;
    burst_point(burst, instance, BURST_STEPS, workspace->point);
    int size = instance_spectrum(instance, burst_time(burst, BURST_STEPS), workspace->point);
    Eigenvalue fastest = {0, 0};
    for (int row = 0; row < size; row++) {
        Eigenvalue mode = workspace->eigenvalues[row];
        if (hypot(mode.real, mode.imaginary) > hypot(fastest.real, fastest.imaginary)) {
            fastest = mode;
        }
    }
    return fastest;
}

/* The largest relative change over the burst. A population that no rate feels does not count,
 * since its logarithm moves in a straight line. */
static double movement(const Instance *instance, const Burst *burst, double radius) {
    const double *jacobian = instance->workspace->rates + instance->count;
    double largest = 0;
    for (int variable = 0; variable < instance->count; variable++) {
        double low = lane_low(burst->lane, variable);
        double high = lane_high(burst->lane, variable);
        double change =
            (high - low) / (*lane_at(burst->lane, burst->lane.layout->floor + variable) +
                            larger(fabs(low), fabs(high)));
        if (instance_is_population(instance, variable)) {
            double influence = 0;
            for (int row = 0; row < instance->count; row++) {
                influence = larger(fabs(jacobian[row * instance->count + variable]) /
                                       instance_scale(instance, row),
                                   influence);
            }
            change = influence < 1e-12 * radius ? 0 : (burst->holds_point ? high - low : change);
        }
        largest = instance_has(instance, variable) ? larger(largest, change) : largest;
    }
    return largest;
}

bool stiffness_review(Flight *flight, const Burst *burst) {
    Instance *instance = &flight->instance;
    if (instance->solver->step > 0 || flight->spent < STEPS_BEFORE_STIFF ||
        flight->stiff_failures >= FAILURE_LIMIT) {
        return false;
    }
    Eigenvalue fastest = fastest_mode(instance, burst);
    double radius = hypot(fastest.real, fastest.imaginary);
    double step = (burst_time(burst, BURST_STEPS) - burst_time(burst, 0)) / BURST_STEPS;
    bool vote = step * radius < 1;
    if (!flight->stiff) {
        /* A smaller gain will do once the budget is in danger. */
        double gain = flight->spent > instance->solver->max_steps / 4 ? 10 : 100;
        /* BDF is unstable on a fast mode that is hardly damped. */
        vote = step * radius > 1 && -fastest.real > 0.02 * radius &&
               gain * movement(instance, burst, radius) < accurate_change * BURST_STEPS;
    }
    flight->stiff_votes = vote ? flight->stiff_votes + 1 : 0;
    if (flight->stiff_votes < (flight->stiff ? VOTES_FOR_EXPLICIT : VOTES_FOR_IMPLICIT)) {
        return false;
    }
    flight->stiff_votes = 0;
    flight->stiff = !flight->stiff;
    flight->series_ceiling = INFINITY;
    instance->result.stiff = 1;
    return true;
}
